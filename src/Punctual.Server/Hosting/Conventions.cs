using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Mvc;
using Microsoft.OpenApi;

namespace Punctual.Server;

/// <summary>What all routes of the API have in common.</summary>
internal static class Conventions
{
    public const string HeavyPolicy = "heavy";

    /// <summary>For stored documents too.</summary>
    public static JsonSerializerOptions Json { get; } = Strict(new(JsonSerializerDefaults.Web));

    /// <summary>A misspelt key is refused, and never passed over.</summary>
    public static JsonSerializerOptions Strict(JsonSerializerOptions options)
    {
        options.UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow;
        options.NumberHandling = JsonNumberHandling.Strict;
        options.RespectNullableAnnotations = true;
        options.RespectRequiredConstructorParameters = true;
        options.Converters.Add(new JsonStringEnumConverter(JsonNamingPolicy.CamelCase, allowIntegerValues: false));
        return options;
    }

    public static RouteGroupBuilder Api(this IEndpointRouteBuilder routes) =>
        routes
            .MapGroup("/api")
            .ProducesProblem(StatusCodes.Status400BadRequest)
            .AddEndpointFilterFactory(RefuseUnknownParameters);

    /// <summary>It takes a core or much memory, so only a few run at once.</summary>
    public static RouteHandlerBuilder Heavy(this RouteHandlerBuilder route) =>
        route.RequireRateLimiting(HeavyPolicy).ProducesProblem(StatusCodes.Status429TooManyRequests);

    /// <summary>Documents a body that the route reads itself, without making the router insist on its type.</summary>
    public static RouteHandlerBuilder Reads(this RouteHandlerBuilder route, string type, OpenApiSchema schema) =>
        route.AddOpenApiOperationTransformer(
            (operation, _, _) =>
            {
                var content = new Dictionary<string, OpenApiMediaType> { [type] = new() { Schema = schema } };
                operation.RequestBody = new OpenApiRequestBody { Required = true, Content = content };
                return Task.CompletedTask;
            }
        );

    /// <summary>A name that people give to something.</summary>
    public static string Name(string? text, string what)
    {
        const int Longest = 200;
        string name = text?.Trim() ?? "";
        return name.Length is > 0 and <= Longest && !name.Any(char.IsControl)
            ? name
            : throw RefusalException.Bad($"{what} needs a name of 1 to {Longest} letters, on one line");
    }

    private static IEnumerable<string> QueryNames(IEnumerable<ParameterInfo> parameters) =>
        parameters.SelectMany(parameter =>
            parameter.IsDefined(typeof(AsParametersAttribute))
                ? QueryNames(parameter.ParameterType.GetConstructors()[0].GetParameters())
            : parameter.GetCustomAttribute<FromQueryAttribute>() is { } query ? [query.Name ?? parameter.Name!]
            : []
        );

    private static EndpointFilterDelegate RefuseUnknownParameters(
        EndpointFilterFactoryContext route,
        EndpointFilterDelegate next
    )
    {
        string[] known = [.. QueryNames(route.MethodInfo.GetParameters())];
        string choice = known.Length == 0 ? "none" : string.Join(", ", known);
        return call =>
        {
            HttpRequest request = call.HttpContext.Request;

            // No database stores this character.
            if (request.Path.Value!.Contains('\0', StringComparison.Ordinal))
                throw RefusalException.Bad("the address holds a NUL");
            return request.Query.Keys.Except(known, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } unknown
                ? throw RefusalException.Bad($"unknown parameter '{unknown}'; this route takes {choice}")
                : next(call);
        };
    }
}
