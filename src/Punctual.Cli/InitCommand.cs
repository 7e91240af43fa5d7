using System.CommandLine;
using System.Text;
using Punctual.Formats;

namespace Punctual.Cli;

internal sealed class InitCommand : Command
{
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
            Description = "Writes a mapping for this workbook, CSV file or folder",
        };
        Add(file);
        Add(tables);
        SetAction(line =>
        {
            string? input = line.GetValue(tables);
            string path = line.GetValue(file) ?? (input is null ? "plant.xlsx" : Mapping.UsualName);
            OutputFile.Check(path, input is null ? "a workbook" : "a mapping", input is null ? ".xlsx" : ".json");
            if (File.Exists(path))
                throw new FileException(path, null, "this file exists; name a new one");
            string? mapping = input is null
                ? null
                : TableReader.DraftMapping(input, new() { Note = note => terminal.Say("note", note) });
            OutputFile.Replace(
                path,
                mapping is null
                    ? stream => StarterWorkbook.Write(stream, DateTime.Today)
                    : stream => stream.Write(Encoding.UTF8.GetBytes(mapping))
            );
            terminal.Out.WriteLine(
                $"Wrote {path}. Edit it, and then run: punctual solve {(input is null ? path : $"{input} --mapping {path}")} --output plan.html --output plan.xlsx"
            );
        });
    }
}
