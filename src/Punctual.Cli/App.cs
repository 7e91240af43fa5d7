using System.CommandLine;
using Punctual.Formats;
using Punctual.OrTools;

namespace Punctual.Cli;

internal static class ExitStatus
{
    public const int Valid = 0;
    public const int NoneOrInvalid = 1;
    public const int BadInput = 2;
}

/// <summary>Arguments that parse but do not make sense.</summary>
internal sealed class UsageException(string message) : Exception(message);

/// <summary>The command line of docs/command-line.md.</summary>
internal static class App
{
    public static Solver Solver { get; } = new(new OrToolsExtension());

    public static int Run(string[] arguments, Terminal terminal)
    {
        var root = new RootCommand(
            "Finds cheap schedules for shops where finishing early costs money as well as finishing late."
        )
        {
            new SolveCommand(terminal),
            new CheckCommand(terminal),
            new ExplainCommand(terminal),
            new PromiseCommand(terminal),
            new CompareCommand(terminal),
            new AdviseCommand(terminal),
            new StressCommand(terminal),
            new PrintCommand(terminal),
            new ServeCommand(terminal),
            new InitCommand(terminal),
            new ShowCommand(terminal),
            new ConvertCommand(terminal),
            new GenerateCommand(terminal),
            new MethodsCommand(terminal),
        };

        // Without this, a file named @orders would be read as more arguments.
        ParseResult line = root.Parse(
            arguments.Length == 0 ? ["--help"] : arguments,
            new() { ResponseFileTokenReplacer = null }
        );
        if (line.Errors.Count > 0)
        {
            foreach (var error in line.Errors)
                terminal.Say("error", error.Message);
            string command = line.CommandResult.Command == root ? "" : $"{line.CommandResult.Command.Name} ";
            terminal.Error.WriteLine($"Run 'punctual {command}--help' for usage.");
            return ExitStatus.BadInput;
        }

        try
        {
            int status = line.Invoke(
                new()
                {
                    Output = arguments.Length == 0 ? terminal.Error : terminal.Out,
                    Error = terminal.Error,
                    EnableDefaultExceptionHandler = false,
                }
            );
            return arguments.Length == 0 ? ExitStatus.BadInput : status;
        }
        catch (FileException refusal)
        {
            foreach (FileException fault in refusal.Faults)
                terminal.Say("error", fault.Message);

            // Lines after the first are a mapping to copy.
            if (refusal.Advice?.Split('\n') is [var advice, .. var mapping])
            {
                terminal.Say("note", advice);
                Array.ForEach(mapping, text => terminal.Error.WriteLine(Terminal.Printable(text)));
            }

            return ExitStatus.BadInput;
        }
        catch (Exception fault) when (fault is InvalidOptionsException or UsageException)
        {
            terminal.Say("error", fault.Message);
            return ExitStatus.BadInput;
        }
        catch (OutOfMemoryException)
        {
            terminal.Say("error", "there is not enough memory for this problem; allow about 4 kB for each operation");
            return ExitStatus.BadInput;
        }
        catch (Exception fault) when (fault is InvalidOperationException or IOException)
        {
            terminal.Say("error", fault.Message);
            return ExitStatus.NoneOrInvalid;
        }
    }
}
