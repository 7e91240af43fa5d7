using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using Npgsql;
using Punctual.Cli;
using Punctual.Server;

namespace Punctual.Tests;

/// <summary>Skipped aloud without a PostgreSQL to make databases in. CI always names one.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class PostgresFactAttribute : FactAttribute
{
    public const string Variable = "PUNCTUAL_TEST_POSTGRES";

    public PostgresFactAttribute() =>
        Skip = Environment.GetEnvironmentVariable(Variable) is null ? $"{Variable} names no PostgreSQL." : null;
}

/// <summary>The API as a script would use it.</summary>
internal class ApiClient(string address) : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    public string Address => address;

    public HttpClient Http { get; } =
        new(new HttpClientHandler { UseProxy = false }) { BaseAddress = new($"{address}/api/") };

    public static MultipartFormDataContent Form(params (string Name, string Text)[] files)
    {
        var form = new MultipartFormDataContent();
        Array.ForEach(files, file => form.Add(new StringContent(file.Text), "files", file.Name));
        return form;
    }

    /// <summary>The example's tables, with some replaced or added.</summary>
    public static MultipartFormDataContent Furniture(params (string Name, string Text)[] changes) =>
        Form([
            .. changes
                .Concat(
                    Directory
                        .GetFiles(Sandbox.InRepository("examples/furniture"))
                        .Select(file => (Name: Path.GetFileName(file), File.ReadAllText(file)))
                )
                .DistinctBy(file => file.Item1),
        ]);

    public void Dispose() => Http.Dispose();

    public async Task<(HttpStatusCode Status, JsonNode Body)> Try(
        string method,
        string path,
        object? body = null,
        int? basis = null
    )
    {
        using var request = new HttpRequestMessage(new(method), path)
        {
            Content = body switch
            {
                null => null,
                HttpContent content => content,
                string text => new StringContent(text),
                _ => JsonContent.Create(body),
            },
        };
        if (basis is not null)
            request.Headers.Add("If-Match", $"\"{basis}\"");
        using HttpResponseMessage response = await Http.SendAsync(request);
        string answer = await response.Content.ReadAsStringAsync();
        return (response.StatusCode, answer.Length == 0 ? new JsonObject() : JsonNode.Parse(answer)!);
    }

    public async Task<JsonNode> Send(string method, string path, object? body = null, int? basis = null)
    {
        (HttpStatusCode status, JsonNode answer) = await Try(method, path, body, basis);
        Assert.True((int)status < 300, $"{method} {path}: {answer}");
        return answer;
    }

    public Task<JsonNode> Get(string path) => Send("GET", path);

    public async Task Refuses(
        int status,
        string cause,
        string method,
        string path,
        object? body = null,
        int? basis = null
    )
    {
        (HttpStatusCode given, JsonNode problem) = await Try(method, path, body, basis);
        Assert.Contains(cause, (string?)problem["detail"]);
        Assert.Equal((status, status), ((int)given, (int)problem["status"]!));
    }

    /// <summary>On the newest revision.</summary>
    public async Task<JsonNode> Edit(string scenario, string method, string route, object? body = null) =>
        await Send(method, $"{scenario}/{route}", body, (int)(await Get(scenario))["revision"]!);

    /// <returns>The solve's path.</returns>
    public async Task<string> Submit(string path, object? body = null)
    {
        (HttpStatusCode status, JsonNode solve) = await Try("POST", path, body);
        Assert.Equal(HttpStatusCode.Accepted, status);
        return $"solves/{solve["id"]}";
    }

    public async Task<JsonNode> Until(string path, Func<JsonNode, bool> holds)
    {
        using var patience = new CancellationTokenSource(Patience);
        while (true)
        {
            JsonNode state = await Get(path);
            if (holds(state))
                return state;
            await Task.Delay(50, patience.Token);
        }
    }

    public Task<JsonNode> End(string solve) => Until(solve, state => (string?)state["state"] is "done" or "failed");

    /// <summary>However busy the machine is, it ends soon after it has a plan.</summary>
    public async Task<JsonNode> Solve(string scenario)
    {
        string solve = await Submit($"{scenario}/solves?timeLimit=100&threads=1");
        await Until(solve, state => state["cost"] is not null || (string?)state["state"] is "done" or "failed");
        JsonNode ended = await Send("POST", $"{solve}/stop");
        Assert.True(ended["resultRevision"] is not null, ended.ToString());
        return ended;
    }

    /// <returns>The paths of the plant and of its first scenario.</returns>
    public async Task<(string Plant, string Scenario)> Create(HttpContent form)
    {
        JsonNode plant = await Send("POST", "plants", form);
        return ($"plants/{plant["id"]}", $"scenarios/{plant["scenarios"]![0]!["id"]}");
    }

    public async Task<Dictionary<(string Job, int Index), JsonNode>> Rows(string scenario) =>
        (await Get($"{scenario}/exports/plan.json"))["operations"]!
            .AsArray()
            .ToDictionary(row => ((string)row!["job"]!, (int)row["index"]!), row => row!);
}

/// <summary>A server in this process, on a free port of loopback.</summary>
internal sealed class TestServer(PlanningServer server) : ApiClient(server.Addresses[0]), IAsyncDisposable
{
    public IServiceProvider Services => server.Services;

    public static ServerOptions In(Sandbox sandbox) =>
        new()
        {
            Urls = "http://127.0.0.1:0",
            Data = sandbox["data"],
            Solver = App.Solver,
            Cores = 1,
            Logs = false,
        };

    public static async Task<TestServer> Start(ServerOptions options, Upload? input = null) =>
        new(await PlanningServer.Start(options, input));

    public async ValueTask DisposeAsync()
    {
        Dispose();
        await server.DisposeAsync();
    }
}

/// <summary>An empty PostgreSQL database, for one test.</summary>
internal sealed class TestDatabase : IDisposable
{
    private readonly string name = $"punctual_{Guid.NewGuid():N}";

    public TestDatabase() => Run($"CREATE DATABASE {name}");

    public string Connection => new NpgsqlConnectionStringBuilder(Server) { Database = name }.ToString();

    private static string? Server => Environment.GetEnvironmentVariable(PostgresFactAttribute.Variable);

    /// <summary>Turns every client out and lets none in, or lets them in again.</summary>
    public void Allow(bool connections)
    {
        Run($"ALTER DATABASE {name} ALLOW_CONNECTIONS {connections}");
        if (!connections)
            Run($"SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE datname = '{name}'");
    }

    public void Dispose() => Run($"DROP DATABASE {name} WITH (FORCE)");

    private static void Run(string sql)
    {
        using var connection = new NpgsqlConnection(Server);
        connection.Open();
        using var command = new NpgsqlCommand(sql, connection);
        command.ExecuteNonQuery();
    }
}
