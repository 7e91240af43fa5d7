using System.CommandLine;
using System.Text.Json.Nodes;
using Punctual.Formats;
using Punctual.Generating;

namespace Punctual.Bench;

/// <summary>
/// Kills a server at random moments while it takes solves and edits, and then looks for all that it accepted.
/// </summary>
internal sealed class KillStudy(string program, string[] storage, int seed)
{
    private const int Kills = 20;
    private const int LongestLife = 2000;

    private readonly Problem problem = Generators.AvciStorer(15, 10, "RAL", 1);
    private readonly Random random = new(seed);

    // The cost that each solve last showed, and each saved edit's summary and cost by its revision.
    private readonly Dictionary<string, decimal?> solves = [];
    private readonly Dictionary<int, (string?, decimal?)> edits = [];

    public static Command Command(Argument<FileInfo> program, Option<long> seed)
    {
        var database = new Option<string?>("--database")
        {
            Description = "An empty PostgreSQL database, instead of SQLite",
        };
        var command = new Command("kills", $"Kills the server {Kills} times, and counts what it lost")
        {
            program,
            database,
            seed,
        };
        command.SetAction(async line =>
        {
            DirectoryInfo data = Directory.CreateTempSubdirectory("punctual-");
            string[] storage = line.GetValue(database) is { } connection
                ? ["--database", connection]
                : ["--data", data.FullName];
            int lost = await new KillStudy(
                line.GetRequiredValue(program).FullName,
                storage,
                (int)line.GetValue(seed)
            ).Run();
            data.Delete(recursive: true);
            return lost == 0 ? 0 : 1;
        });
        return command;
    }

    private static (string?, decimal?) Mark(JsonNode revision) =>
        ((string?)revision["summary"], (decimal?)revision["cost"]);

    private async Task<int> Run()
    {
        string scenario;
        using (ServerProcess first = await ServerProcess.Start(program, storage))
            scenario = $"scenarios/{await first.Planned(ProblemFile.ToJson(problem), 1)}";
        for (int kill = 0; kill < Kills; kill++)
        {
            using ServerProcess server = await ServerProcess.Start(program, storage);
            int life = random.Next(LongestLife);
            (int submitted, int saved) = (solves.Count, edits.Count);
            Task work = Task.WhenAll(UntilKilled(() => Submit(server)), UntilKilled(() => Edit(server, scenario)));

            // A new process spends its first moments compiling, when it has accepted nothing that it could lose.
            while (!work.IsCompleted && (solves.Count == submitted || edits.Count == saved))
                await Task.Delay(10);
            await Task.Delay(life);
            server.Kill();
            await work;
        }

        using ServerProcess last = await ServerProcess.Start(program, storage);
        int lostEdits = 0;
        foreach ((int revision, var mark) in edits)
            lostEdits += Mark(await last.Get($"{scenario}?revision={revision}")) == mark ? 0 : 1;
        int lostSolves = 0;
        foreach ((string id, decimal? seen) in solves)
            lostSolves += await HasEndedWell(last, id, seen) ? 0 : 1;
        Console.WriteLine(
            $"{Kills} kills: {lostSolves} of {solves.Count} solves and {lostEdits} of {edits.Count} edits lost"
        );
        return lostSolves + lostEdits;
    }

    private static async Task UntilKilled(Func<Task> step)
    {
        try
        {
            while (true)
                await step();
        }
        catch (HttpRequestException fault) when (fault.StatusCode is null)
        {
            // The connection is gone. A refusal would have a status, and ends the study.
        }
    }

    private async Task Submit(ServerProcess server)
    {
        solves[(string)(await server.Post("solves?timeLimit=1&threads=1", ProblemFile.ToJson(problem)))["id"]!] = null;
        for (int look = 0; look < 5; look++)
        {
            foreach (JsonNode? solve in (await server.Get("solves")).AsArray())
            {
                if (solves.TryGetValue((string)solve!["id"]!, out decimal? seen) && !(seen < (decimal?)solve["cost"]))
                    solves[(string)solve["id"]!] = (decimal?)solve["cost"] ?? seen;
            }

            await Task.Delay(100);
        }
    }

    private async Task Edit(ServerProcess server, string scenario)
    {
        int revision = (int)(await server.Get(scenario))["revision"]!;
        var move = new
        {
            job = problem.Jobs[random.Next(problem.Jobs.Count)].Id,
            index = random.Next(10),
            start = random.Next(2000),
        };
        JsonNode saved = await server.Post($"{scenario}/moves", move, revision);
        edits.Add((int)saved["revision"]!, Mark(saved));
    }

    // With a valid schedule that costs no more than any that it showed.
    private async Task<bool> HasEndedWell(ServerProcess server, string id, decimal? seen)
    {
        if ((string?)(await server.End(id))["state"] != "done")
            return false;
        IEnumerable<ScheduledOperation> rows = (await server.Get($"solves/{id}/schedule"))["operations"]!
            .AsArray()
            .Select(row => new ScheduledOperation(
                (string)row!["job"]!,
                (int)row["index"]!,
                (string)row["machine"]!,
                (long)row["start"]!,
                (long)row["end"]!
            ));
        CheckReport report = Checker.Check(problem, new(rows));
        return report.IsValid && !(report.Cost.Total > seen);
    }
}
