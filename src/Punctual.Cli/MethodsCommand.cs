using System.CommandLine;

namespace Punctual.Cli;

internal sealed class MethodsCommand : Command
{
    public MethodsCommand(Terminal terminal)
        : base("methods", "Lists the methods, or the options of one")
    {
        var name = new Argument<string?>("NAME") { Description = "A method", Arity = ArgumentArity.ZeroOrOne };
        Add(name);
        SetAction(line =>
        {
            if (line.GetValue(name) is { } wanted)
            {
                Describe(terminal.Out, App.Solver.Find(wanted).Description);
            }
            else
            {
                Summary.PrintTable(
                    terminal.Out,
                    "",
                    App.Solver.Methods.Select(method => (string[])[method.Name, method.Summary]),
                    "LL"
                );
            }
        });
    }

    private static void Describe(TextWriter output, MethodDescription method)
    {
        output.WriteLine($"{method.Name}: {method.Summary}");
        output.WriteLine(
            method.Options.Count == 0 ? "It has no options." : "Its options, each set with --option NAME=VALUE:"
        );
        foreach (MethodOption option in method.Options)
            output.WriteLine($"  {option.Name}: {option.Description}\n      {option.Values}; default {option.Default}");
    }
}
