using System.CommandLine;
using System.Text;
using Punctual.Formats;
using Punctual.Server;

namespace Punctual.Cli;

internal sealed class ServeCommand : Command
{
    private readonly Terminal terminal;
    private readonly Argument<string?> input = new("INPUT")
    {
        Description = "A plant to open: a workbook, a CSV file or a folder of them, JSON, or a benchmark file",
        Arity = ArgumentArity.ZeroOrOne,
    };
    private readonly Option<string> urls = new("--urls")
    {
        HelpName = "URL",
        Description = $"Where to listen. Beyond loopback, {ServerOptions.TokenVariable} must be set",
        DefaultValueFactory = _ => ServerOptions.DefaultUrl,
    };
    private readonly Option<string> data = new("--data")
    {
        HelpName = "FOLDER",
        Description = "Where to keep plants, plans and solves",
        DefaultValueFactory = _ => ServerOptions.DefaultData,
    };
    private readonly Option<string?> database = new("--database")
    {
        HelpName = "CONNECTION",
        Description = "Keeps them in PostgreSQL instead, as in 'Host=localhost;Database=punctual;Username=planner'",
    };
    private readonly Option<string?> mapping = new("--mapping")
    {
        HelpName = "FILE",
        Description = "Tables: says how to read them; 'punctual init' drafts one",
    };
    private readonly Option<string?> now = new("--now")
    {
        HelpName = "TIME",
        Description = "Plans INPUT from this time, at which a table of progress among its tables holds",
    };
    private readonly SettingFlags settings = new();

    public ServeCommand(Terminal terminal)
        : base("serve", "Serves the planning board and the HTTP API")
    {
        this.terminal = terminal;
        Add(input);
        Array.ForEach([urls, data, database, mapping, now, .. settings.All], Add);
        SetAction(line => Run(line).GetAwaiter().GetResult());
    }

    private async Task<int> Run(ParseResult line)
    {
        var options = new ServerOptions
        {
            Urls = line.GetRequiredValue(urls),
            Data = line.GetRequiredValue(data),
            Database = line.GetValue(database),
            Token = Environment.GetEnvironmentVariable(ServerOptions.TokenVariable)?.Trim() is { Length: > 0 } token
                ? token
                : null,
            Solver = App.Solver,
        };
        try
        {
            await using PlanningServer server = await PlanningServer.Start(options, ReadInput(line));
            foreach (string address in server.Addresses)
                await terminal.Out.WriteLineAsync($"The board is at {address}");
            await terminal.Out.FlushAsync();
            await Task.Delay(Timeout.Infinite, terminal.Stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            return ExitStatus.Valid;
        }
        catch (Exception fault) when (fault is StartException or RefusalException)
        {
            throw new UsageException(fault.Message);
        }
    }

    // It is read as every command reads it, so that a fault has the same message. The server keeps a copy.
    private Upload? ReadInput(ParseResult line)
    {
        string? mappingFile = line.GetValue(mapping);
        Dictionary<string, string> flags = settings.Of(line);
        if (line.GetValue(input) is not { } path)
        {
            string? stray =
                mappingFile is not null ? "mapping"
                : line.GetValue(now) is not null ? "now"
                : flags.Keys.FirstOrDefault();
            return stray is null ? null : throw new UsageException($"{TableSettings.Flag(stray)} needs an INPUT");
        }

        var trace = new ReadingTrace();
        Problem problem = ProblemFile.Read(
            path,
            new()
            {
                Mapping = mappingFile,
                Settings = flags,
                Trace = trace,
                AllowsProgress = true,
            }
        );
        string name = Path.GetFileNameWithoutExtension(Path.TrimEndingDirectorySeparator(Path.GetFullPath(path)));
        if (trace.Reading is not { } reading)
        {
            return new(name, [new($"{name}.json", Encoding.UTF8.GetBytes(ProblemFile.ToJson(problem)))], null)
            {
                Now = line.GetValue(now),
            };
        }

        string[] files = Directory.Exists(path) ? Sheets.FilesIn(path) : [path];
        return new(
            name,
            [.. files.Select(file => new NamedFile(Path.GetFileName(file), InputFile.ReadBytes(file)))],
            reading.Mapping is { } used ? InputFile.ReadText(used.File, null) : null
        )
        {
            Settings = flags,
            Now = line.GetValue(now),
        };
    }
}
