using System.CommandLine;
using System.Text;
using Punctual.Formats;

namespace Punctual.Cli;

internal sealed class InitCommand : Command
{
    private const string Outputs = "--output plan.html --output plan.xlsx";

    public InitCommand(Terminal terminal)
        : base("init", "Writes a filled-in workbook to start from, or a mapping for your own tables")
    {
        var file = new Argument<string?>("FILE")
        {
            Description = $"The file to write [default: plant.xlsx; with --for, {Mapping.UsualName}]",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var tables = new Option<string?>("--for")
        {
            HelpName = "TABLES",
            Description = "Drafts a mapping for this workbook, CSV file or folder",
        };
        Add(file);
        Add(tables);
        var settings = new SettingFlags();
        Array.ForEach(settings.All, Add);
        SetAction(line =>
        {
            if (line.GetValue(tables) is { } input)
                WriteMapping(terminal, line.GetValue(file) ?? Mapping.UsualName, input, settings.Of(line));
            else if (settings.Of(line).Keys.FirstOrDefault() is { } key)
                throw new UsageException($"{TableSettings.Flag(key)} needs --for");
            else
                WriteWorkbook(terminal, line.GetValue(file) ?? "plant.xlsx");
        });
    }

    private static void CheckNew(string path, string what, string extension)
    {
        OutputFile.Check(path, what, extension);
        if (File.Exists(path))
            throw new FileException(path, null, "this file exists; name a new one");
    }

    private static void WriteWorkbook(Terminal terminal, string path)
    {
        CheckNew(path, "a workbook", ".xlsx");
        OutputFile.Replace(path, stream => StarterWorkbook.Write(stream, DateTime.Today));
        terminal.Out.WriteLine($"Wrote {path}. Edit it, and then run: punctual solve {path} {Outputs}");
    }

    private static void WriteMapping(Terminal terminal, string path, string input, Dictionary<string, string> settings)
    {
        CheckNew(path, "a mapping", ".json");
        var options = new ReadOptions { Note = note => terminal.Say("note", note), Settings = settings };
        var drafter = new Drafter(Sheets.Read(input, options), input, options);
        OutputFile.Replace(path, stream => stream.Write(Encoding.UTF8.GetBytes(drafter.Text())));
        if (drafter.Obstacle is { } obstacle)
            terminal.Say("note", $"the draft does not read the tables yet: {obstacle.Faults[0].Message}");
        string task = drafter.Guesses > 0 ? $"Check each '{Mapping.GuessMark}' in it" : "Edit it";
        terminal.Out.WriteLine($"Wrote {path}. {task}, and then run:");
        terminal.Out.WriteLine($"  punctual show {input} --mapping {path}");
        terminal.Out.WriteLine($"  punctual solve {input} --mapping {path} {Outputs}");
    }
}
