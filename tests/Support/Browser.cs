using Microsoft.Playwright;

namespace Punctual.Tests;

/// <summary>Skipped aloud without Chromium, unless CI requires it.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class BrowserFactAttribute : FactAttribute
{
    public BrowserFactAttribute() =>
        Skip =
            Browser.Program is null && Environment.GetEnvironmentVariable("PUNCTUAL_REQUIRE_BROWSER") is null
                ? "There is no Chromium on the PATH, so the report is not tried in a browser."
                : null;
}

/// <summary>One page in the system's Chromium, offline.</summary>
internal sealed class Browser(IPlaywright playwright, IBrowser chromium, IPage page, List<string> faults)
    : IAsyncDisposable
{
    public static string? Program { get; } =
        (
            from name in "chromium chromium-browser google-chrome chrome.exe".Split(' ')
            from folder in (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            select Path.Combine(folder, name)
        ).FirstOrDefault(File.Exists);

    public IPage Page => page;

    /// <summary>Console messages, uncaught errors, and requests for anything but the file.</summary>
    public List<string> Faults => faults;

    public static async Task<Browser> Open(string file)
    {
        IPlaywright playwright = await Playwright.CreateAsync();
        IBrowser chromium = await playwright.Chromium.LaunchAsync(
            new()
            {
                ExecutablePath = Program ?? throw new InvalidOperationException("there is no Chromium on the PATH"),
            }
        );
        (IPage page, List<string> faults, string address) = (
            await chromium.NewPageAsync(
                new()
                {
                    Offline = true,
                    ViewportSize = new() { Width = 1400, Height = 900 },
                }
            ),
            [],
            new Uri(file).AbsoluteUri
        );
        page.Console += (_, message) => faults.Add(message.Text);
        page.PageError += (_, error) => faults.Add(error);
        page.Request += (_, request) => faults.AddRange(request.Url == address ? [] : [request.Url]);
        await page.GotoAsync(address);
        return new(playwright, chromium, page, faults);
    }

    public async ValueTask DisposeAsync()
    {
        await chromium.DisposeAsync();
        playwright.Dispose();
    }
}
