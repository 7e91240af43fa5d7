using System.Net;
using Punctual.Server;

namespace Punctual.Tests;

public sealed class GuardTests : IDisposable
{
    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    // Only the check is run, so nothing listens there even if it fails.
    [Theory]
    [InlineData("http://0.0.0.0:5170", "PUNCTUAL_TOKEN")]
    [InlineData("http://*:5170", "PUNCTUAL_TOKEN")]
    [InlineData("http://[::]:5170", "PUNCTUAL_TOKEN")]
    [InlineData("http://loopback:5170", "PUNCTUAL_TOKEN")]
    [InlineData("http://localhost.example:5170", "PUNCTUAL_TOKEN")]
    [InlineData("http://127.0.0.1:5170;http://+:5171", "PUNCTUAL_TOKEN")]
    [InlineData("https://127.0.0.1:5170", "--urls takes an address")]
    [InlineData("5170", "--urls takes an address")]
    [InlineData("", "--urls takes an address")]
    public void An_address_that_is_wrong_or_open_is_refused(string urls, string cause) =>
        Assert.Contains(cause, Assert.Throws<StartException>(() => Guards.CheckedUrls(new() { Urls = urls })).Message);

    [Fact]
    public void Loopback_needs_no_token_and_any_address_may_have_one()
    {
        Assert.Equal(
            3,
            Guards.CheckedUrls(new() { Urls = "http://localhost:1;http://[::1]:2;http://127.0.0.2:3" }).Length
        );
        Assert.Single(Guards.CheckedUrls(new() { Urls = "http://*:5170", Token = "secret" }));
    }

    [Fact]
    public async Task Without_a_token_only_its_own_pages_get_in()
    {
        await using TestServer api = await TestServer.Start(TestServer.In(sandbox));
        Assert.Equal(HttpStatusCode.OK, await Status(api, "plants", "Origin", api.Address));
        Assert.Equal(HttpStatusCode.OK, await Status(api, "plants", "Host", "localhost:80"));
        Assert.Equal(HttpStatusCode.OK, await Status(api, "/", "Sec-Fetch-Site", "cross-site"));
        Assert.Equal(HttpStatusCode.Forbidden, await Status(api, "plants", "Origin", "http://shop.example"));
        Assert.Equal(HttpStatusCode.Forbidden, await Status(api, "plants", "Origin", "http://127.0.0.1:1"));
        Assert.Equal(HttpStatusCode.Forbidden, await Status(api, "plants", "Origin", "null"));
        Assert.Equal(HttpStatusCode.Forbidden, await Status(api, "plants", "Host", "shop.example"));
        Assert.Equal(HttpStatusCode.Forbidden, await Status(api, "plants", "Sec-Fetch-Site", "cross-site"));
    }

    [Fact]
    public async Task With_a_token_every_route_of_the_api_needs_it()
    {
        await using TestServer api = await TestServer.Start(TestServer.In(sandbox) with { Token = "secret" });
        foreach (string path in (string[])["plants", "/API/plants", "openapi.json", "solves/x", "/metrics"])
            await api.Refuses(401, "token", "GET", path);
        Assert.Equal(HttpStatusCode.Unauthorized, await Status(api, "plants", "Authorization", "Bearer secre"));
        Assert.Equal(HttpStatusCode.OK, await Status(api, "plants", "Authorization", "Bearer secret"));
        Assert.Equal(HttpStatusCode.OK, await Status(api, "/health", "Host", "plan.example"));
        Assert.Contains("board.js", await api.Http.GetStringAsync("/"));
    }

    [Fact]
    public async Task Uploads_have_caps_and_their_names_open_nothing()
    {
        var limits = new Limits { UploadBytes = 1 << 20, Files = 2 };
        await using TestServer api = await TestServer.Start(TestServer.In(sandbox) with { Limits = limits });
        api.Http.DefaultRequestHeaders.ExpectContinue = true;
        await api.Refuses(413, "limit of 1 MB", "POST", "solves", new string(' ', 2 << 20));
        await api.Refuses(413, "over 2 files", "POST", "plants", ApiClient.Furniture());
        await api.Refuses(415, "multipart", "POST", "plants", "{}");

        // Were the name a path, the mapping in that folder would be read, and refused.
        Directory.CreateDirectory(sandbox["beside"]);
        sandbox.Write("beside/mapping.json", "broken");
        (_, string scenario) = await api.Create(ApiClient.Form((sandbox["beside"], "order,machine,duration\nA,m,5")));
        Assert.Equal("beside", (string?)(await api.Get(scenario))["files"]![0]);
    }

    [Fact]
    public async Task The_command_names_a_busy_folder_or_address()
    {
        await using TestServer api = await TestServer.Start(TestServer.In(sandbox));
        Run folder = Sandbox.Command("serve", "--data", sandbox["data"], "--urls", "http://127.0.0.1:0");
        Assert.Equal(
            (2, true),
            (folder.Status, folder.Error.Contains("another server is using", StringComparison.Ordinal))
        );
        Run address = Sandbox.Command("serve", "--data", sandbox["other"], "--urls", api.Address);
        Assert.Equal((2, true), (address.Status, address.Error.Contains("cannot listen on", StringComparison.Ordinal)));
        Assert.Contains("--database cannot be used", Sandbox.Command("serve", "--database", "Colour=blue").Error);
        Assert.Contains("no such file", Sandbox.Command("serve", sandbox["none.xlsx"]).Error);
    }

    private static async Task<HttpStatusCode> Status(TestServer api, string path, string header, string value)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, path);
        request.Headers.Add(header, value);
        using HttpResponseMessage response = await api.Http.SendAsync(request);
        return response.StatusCode;
    }
}
