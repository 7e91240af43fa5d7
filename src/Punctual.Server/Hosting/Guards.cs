using System.Net;
using System.Security.Cryptography;
using System.Text;

namespace Punctual.Server;

/// <summary>
/// With a token, only its holders get in. Without one, the server is on loopback, and the danger is a page of another
/// site in the planner's browser: Origin stops its requests, and Host stops a name that is rebound to this machine.
/// </summary>
internal sealed class Guards(RequestDelegate next, ServerOptions options)
{
    private const string Scheme = "Bearer ";
    private const string PagePolicy =
        "default-src 'self'; img-src 'self' data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    private readonly byte[]? tokenHash = options.Token is { } token ? Hash(token) : null;

    /// <exception cref="StartException">An address is wrong, or open to others without a token.</exception>
    public static string[] CheckedUrls(ServerOptions options)
    {
        string[] urls = options.Urls.Split(';', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        foreach (string url in urls.DefaultIfEmpty(""))
        {
            string named = url.Replace("://*", "://0.0.0.0", StringComparison.Ordinal)
                .Replace("://+", "://0.0.0.0", StringComparison.Ordinal);
            if (
                !Uri.TryCreate(named, UriKind.Absolute, out Uri? address)
                || address is not { Scheme: "http", PathAndQuery: "/", UserInfo: "", Fragment: "" }
            )
            {
                throw new StartException($"--urls takes an address such as {ServerOptions.DefaultUrl}, not '{url}'");
            }

            // The web server reads the text itself, and takes a host that it does not know for all addresses.
            if (options.Token is null && !IsLoopback(BindingAddress.Parse(url).Host))
            {
                throw new StartException(
                    $"{url} is open to other machines; set {ServerOptions.TokenVariable} to a secret first"
                );
            }
        }

        return urls;
    }

    public Task InvokeAsync(HttpContext context)
    {
        IHeaderDictionary headers = context.Response.Headers;
        headers.ContentSecurityPolicy = PagePolicy;
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "no-store";
        bool isPrivate =
            context.Request.Path.StartsWithSegments("/api") || context.Request.Path.StartsWithSegments("/metrics");
        if (tokenHash is null)
        {
            RequireOwnPage(context.Request, isPrivate);
        }
        else if (isPrivate && !HasToken(context.Request))
        {
            headers.WWWAuthenticate = "Bearer";
            throw new RefusalException(StatusCodes.Status401Unauthorized, "this server needs its token, as a bearer");
        }

        return next(context);
    }

    private static byte[] Hash(string text) => SHA256.HashData(Encoding.UTF8.GetBytes(text));

    private static bool IsLoopback(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || (IPAddress.TryParse(host, out IPAddress? address) && IPAddress.IsLoopback(address));

    private static void RequireOwnPage(HttpRequest request, bool isPrivate)
    {
        string origin = request.Headers.Origin.ToString();
        string own = $"{request.Scheme}://{request.Host}";
        string? cause = null;
        if (!IsLoopback(request.Host.Host))
            cause = $"without a token, this server answers only as localhost, and not as '{request.Host}'";
        else if (origin.Length > 0 && !origin.Equals(own, StringComparison.OrdinalIgnoreCase))
            cause = $"a page of {origin} may not use this server";
        else if (isPrivate && request.Headers["Sec-Fetch-Site"].ToString() is "cross-site" or "same-site")
            cause = "a page of another site may not use this server";
        if (cause is not null)
            throw new RefusalException(StatusCodes.Status403Forbidden, cause);
    }

    private bool HasToken(HttpRequest request) =>
        request.Headers.Authorization.ToString() is var given
        && given.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase)
        && CryptographicOperations.FixedTimeEquals(Hash(given[Scheme.Length..].Trim()), tokenHash);
}
