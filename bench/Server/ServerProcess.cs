using System.Diagnostics;
using System.Net.Http.Json;
using System.Text.Json.Nodes;

namespace Punctual.Bench;

/// <summary><c>punctual serve</c> on a free port of loopback, and a client of it.</summary>
internal sealed class ServerProcess(Process process, string address) : IDisposable
{
    private readonly HttpClient http = new(new HttpClientHandler { UseProxy = false })
    {
        BaseAddress = new($"{address}/api/"),
    };

    public string Address => address;

    public static async Task<ServerProcess> Start(string program, params string[] storage)
    {
        var start = new ProcessStartInfo(program, ["serve", "--urls", "http://127.0.0.1:0", .. storage])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        start.Environment.Remove("PUNCTUAL_TOKEN");
        Process process = Process.Start(start)!;
        Task<string> log = process.StandardError.ReadToEndAsync();
        string line = await process.StandardOutput.ReadLineAsync() ?? throw new InvalidOperationException(await log);
        return new(process, line.Split(' ')[^1]);
    }

    /// <summary>As <c>kill -9</c> does.</summary>
    public void Kill()
    {
        process.Kill();
        process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        process.Dispose();
        http.Dispose();
    }

    public async Task<JsonNode> Get(string path) => JsonNode.Parse(await http.GetStringAsync(path))!;

    public async Task<JsonNode> Post(string path, object? body = null, int? basis = null)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, path)
        {
            Content = body as HttpContent ?? (body is string text ? new StringContent(text) : JsonContent.Create(body)),
        };
        if (basis is not null)
            request.Headers.Add("If-Match", $"\"{basis}\"");
        using HttpResponseMessage response = await http.SendAsync(request);
        string answer = await response.Content.ReadAsStringAsync();
        return response.IsSuccessStatusCode ? JsonNode.Parse(answer)! : throw new InvalidOperationException(answer);
    }

    public async Task<JsonNode> End(string solve)
    {
        while (true)
        {
            JsonNode state = await Get($"solves/{solve}");
            if ((string?)state["state"] is "done" or "failed")
                return state;
            await Task.Delay(100);
        }
    }

    /// <returns>The id of a scenario that has a plan.</returns>
    public async Task<string> Planned(string problem, double seconds)
    {
        using var form = new MultipartFormDataContent { { new StringContent(problem), "files", "plant.json" } };
        string scenario = (string)(await Post("plants", form))["scenarios"]![0]!["id"]!;
        JsonNode solve = await End((string)(await Post($"scenarios/{scenario}/solves?timeLimit={seconds}"))["id"]!);
        return solve["cost"] is not null ? scenario : throw new InvalidOperationException((string?)solve["message"]);
    }
}
