using Deque.AxeCore.Commons;
using Deque.AxeCore.Playwright;
using Microsoft.Playwright;

namespace Punctual.Tests;

/// <summary>Skipped aloud without Chromium, unless CI requires it.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class BrowserFactAttribute : FactAttribute
{
    public BrowserFactAttribute() =>
        Skip =
            Browser.Program is null && Environment.GetEnvironmentVariable("PUNCTUAL_REQUIRE_BROWSER") is null
                ? "There is no Chromium on the PATH, so the pages are not tried in a browser."
                : null;
}

/// <summary>One page in the system's Chromium, which all tests share.</summary>
internal sealed class Browser(IPage page) : IAsyncDisposable
{
    private const string Gantt = "document.getElementById('canvas').gantt";

    // Playwright ends it with the tests' process.
    private static readonly Lazy<Task<IBrowser>> Chromium = new(async () =>
        await (await Playwright.CreateAsync()).Chromium.LaunchAsync(
            new()
            {
                ExecutablePath = Program ?? throw new InvalidOperationException("there is no Chromium on the PATH"),
            }
        )
    );

    static Browser() => Assertions.SetDefaultExpectTimeout(60_000);

    public static string? Program { get; } =
        "chromium chromium-browser google-chrome chrome.exe"
            .Split(' ')
            .SelectMany(name =>
                (Environment.GetEnvironmentVariable("PATH") ?? "")
                    .Split(Path.PathSeparator)
                    .Select(folder => Path.Combine(folder, name))
            )
            .FirstOrDefault(File.Exists);

    public IPage Page => page;

    /// <summary>Console messages, uncaught errors, and requests for anything but the file or its server.</summary>
    public List<string> Faults { get; } = [];

    /// <summary>A file is opened offline.</summary>
    public static async Task<Browser> Open(string fileOrAddress, int width = 1400, int height = 900)
    {
        var address = new Uri(fileOrAddress);
        string own = address.IsFile ? address.AbsoluteUri : address.GetLeftPart(UriPartial.Authority) + "/";
        IPage page = await (await Chromium.Value).NewPageAsync(
            new()
            {
                Offline = address.IsFile,
                ViewportSize = new() { Width = width, Height = height },
            }
        );
        page.SetDefaultTimeout(60_000);
        var browser = new Browser(page);
        page.Console += (_, message) => browser.Faults.Add(message.Text);
        page.PageError += (_, error) => browser.Faults.Add(error);
        page.Request += (_, request) =>
            browser.Faults.AddRange(request.Url.Contains(own, StringComparison.Ordinal) ? [] : [request.Url]);
        await page.GotoAsync(address.AbsoluteUri);
        return browser;
    }

    /// <summary>Evaluates an expression in which <c>gantt</c> is the chart, after the next frame.</summary>
    public Task<T> Chart<T>(string expression, object? given = null) =>
        page.EvaluateAsync<T>(
            $"async given => {{ await new Promise(requestAnimationFrame); "
                + $"const gantt = {Gantt}; return {expression}; }}",
            given
        );

    /// <summary>Scrolls to a step's bar, and gives its place on the page.</summary>
    public async Task<(float X, float Y)> Spot(string order, int index)
    {
        float[] spot = await Chart<float[]>(
            """
            (step => {
              gantt.revealStep(step);
              const [x, y] = gantt.spotOf(gantt.layout.bars.get(step)[0]), box = gantt.canvas.getBoundingClientRect();
              return [box.x + x, box.y + y];
            })(gantt.layout.plan.step(given))
            """,
            new { order, index }
        );
        return (spot[0], spot[1]);
    }

    public async Task AssertAccessible()
    {
        AxeResult result = await page.RunAxe(new AxeRunOptions { ResultTypes = [ResultType.Violations] });
        Assert.Empty(
            result
                .Violations.Where(finding => finding.Impact is "serious" or "critical")
                .Select(finding => $"{finding.Id}: {finding.Nodes[0].Html}")
                .ToArray()
        );
    }

    public async ValueTask DisposeAsync() => await page.Context.DisposeAsync();
}
