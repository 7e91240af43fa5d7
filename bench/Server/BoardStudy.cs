using System.CommandLine;
using System.Diagnostics;
using System.Text.Json.Nodes;
using Microsoft.Playwright;
using Punctual.Formats;
using Punctual.Generating;

namespace Punctual.Bench;

/// <summary>
/// What a planner waits for on a large plan: a drag's price, the chart, and a server that is solving.
/// </summary>
internal static class BoardStudy
{
    private const double SolveSeconds = 5;
    private const int Drags = 200;
    private const int Clients = 50;
    private const int PollSeconds = 12;
    private const int PollPause = 100;

    // Scrolls by 12 pixels in each frame for three seconds, and turns round at the edges.
    private const string Pan = """
        async () => {
          const box = document.getElementById("chart"), start = await new Promise(requestAnimationFrame);
          let frames = 0, step = 12, time = start;
          for (; time < start + 3000; frames++) {
            const before = box.scrollLeft;
            box.scrollLeft += step;
            if (box.scrollLeft === before) box.scrollLeft += step = -step;
            time = await new Promise(requestAnimationFrame);
          }
          return (1000 * frames) / (time - start);
        }
        """;

    public static Command Command(Argument<FileInfo> program)
    {
        var problem = new Option<string?>("--problem")
        {
            Description = "Instead of a generated plant of 10,000 operations",
        };
        var browser = new Option<string>("--chromium") { DefaultValueFactory = _ => "/usr/bin/chromium" };
        var command = new Command("board", "Times drags, the chart's frames, and polling during a solve")
        {
            program,
            problem,
            browser,
        };
        command.SetAction(async line =>
        {
            Problem plant = line.GetValue(problem) is { } path
                ? ProblemFile.Read(path)
                : Generators.Plant(1000, 100, 0.9, false, 0);
            DirectoryInfo data = Directory.CreateTempSubdirectory("punctual-");
            using (
                var server = await ServerProcess.Start(line.GetRequiredValue(program).FullName, "--data", data.FullName)
            )
            {
                Console.WriteLine($"{plant.OperationCount:N0} operations on {Host.Description}");
                string json = ProblemFile.ToJson(plant);
                string scenario = await server.Planned(json, SolveSeconds);
                await Frames(server, scenario, line.GetRequiredValue(browser));
                await Drag(server, scenario, plant);
                await Poll(server, json);
            }

            data.Delete(recursive: true);
        });
        return command;
    }

    private static string Spread(List<double> milliseconds)
    {
        double[] sorted = [.. milliseconds.Order()];
        double At(double share) => sorted[(int)Math.Ceiling(share * sorted.Length) - 1];
        return $"median {At(0.5):0} ms, 99th percentile {At(0.99):0} ms, longest {sorted[^1]:0} ms";
    }

    private static async Task<double> Timed(Func<Task> request)
    {
        long start = Stopwatch.GetTimestamp();
        await request();
        return Stopwatch.GetElapsedTime(start).TotalMilliseconds;
    }

    // A random operation, to a random one of its machines, by up to a fiftieth of the plan either way.
    private static async Task Drag(ServerProcess server, string scenario, Problem plant)
    {
        JsonArray rows = (await server.Get($"scenarios/{scenario}/exports/plan.json"))["operations"]!.AsArray();
        long reach = rows.Max(row => (long)row!["end"]!) / 50;
        var jobs = plant.Jobs.ToDictionary(job => job.Id);
        var random = new Random(0);
        List<double> times = [];
        long pushed = 0;
        while (times.Count < Drags)
        {
            JsonNode row = rows[random.Next(rows.Count)]!;
            (string job, int index) = ((string)row["job"]!, (int)row["index"]!);
            IReadOnlyList<Alternative> ways = jobs[job].Operations[index].Alternatives;
            long start = (long)row["start"]! + random.NextInt64(-reach, reach);
            var move = new
            {
                job,
                index,
                start,
                machine = ways[random.Next(ways.Count)].Machine,
            };
            times.Add(
                await Timed(async () =>
                    pushed += (await server.Post($"scenarios/{scenario}/moves/price", move))["pushed"]!.AsArray().Count
                )
            );
        }

        Console.WriteLine(
            $"{Drags} drags, which push {pushed / Drags:N0} operations on average: {Spread(times)}; "
                + $"the first took {times[0]:0} ms"
        );
    }

    private static async Task Frames(ServerProcess server, string scenario, string chromium)
    {
        using IPlaywright playwright = await Playwright.CreateAsync();
        await using IBrowser browser = await playwright.Chromium.LaunchAsync(new() { ExecutablePath = chromium });
        IPage page = await browser.NewPageAsync(
            new()
            {
                ViewportSize = new() { Width = 1920, Height = 1080 },
            }
        );
        await page.GotoAsync($"{server.Address}/#/scenario/{scenario}");
        await page.WaitForSelectorAsync("#canvas");
        double near = await page.EvaluateAsync<double>(Pan);
        await page.ClickAsync("#zoom-all");
        await page.ClickAsync("#zoom-in");
        double far = await page.EvaluateAsync<double>(Pan);
        Console.WriteLine($"Panning: {near:0} frames a second as the board opens, {far:0} with half the plan in view");
    }

    private static async Task Poll(ServerProcess server, string problem)
    {
        string solve = $"solves/{(await server.Post($"solves?timeLimit={10 * PollSeconds}", problem))["id"]}";
        var clock = Stopwatch.StartNew();
        async Task<List<double>> Client(int number)
        {
            List<double> times = [];
            await Task.Delay(number * PollPause / Clients);
            while (clock.Elapsed.TotalSeconds < PollSeconds)
            {
                times.Add(await Timed(() => server.Get(solve)));
                await Task.Delay(PollPause);
            }

            return times;
        }

        List<double> all =
        [
            .. (await Task.WhenAll(Enumerable.Range(0, Clients).Select(Client))).SelectMany(times => times),
        ];
        Console.WriteLine(
            $"{all.Count:N0} polls of {Clients} clients, "
                + $"with the solve {(await server.Get(solve))["state"]}: {Spread(all)}"
        );
    }
}
