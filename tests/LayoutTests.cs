using System.Text.RegularExpressions;
using NetArchTest.Rules;

namespace Punctual.Tests;

public partial class LayoutTests
{
    private static readonly string[] Layers =
    [
        "Collections",
        "Model",
        "Checking",
        "Shops",
        "Runtime",
        "Timing",
        "Bounds",
        "Moves",
        "Exact",
        "Construction",
        "LocalSearch",
        "Decomposition",
        "Methods",
        "Solving",
        "Planning",
        "Generating",
    ];

    [Fact]
    public void Each_folder_of_the_core_uses_only_those_before_it()
    {
        string core = Sandbox.InRepository("src/Punctual");
        Assert.Equal(Layers.Order(), Directory.GetDirectories(core).Select(Path.GetFileName).Order());
        string[][] files =
        [
            .. Layers.Select(layer => Sources(Path.Combine(core, layer)).Select(File.ReadAllText).ToArray()),
        ];

        // Public types share one namespace, so a folder is known by the types that its files declare.
        string[][] types = [.. files.Select(texts => texts.SelectMany(DeclaredTypes).ToArray())];
        for (int k = 0; k < Layers.Length - 1; k++)
        {
            string[] later = [.. types.Skip(k + 1).SelectMany(names => names)];
            IEnumerable<Type> users = Types
                .InAssembly(typeof(Solver).Assembly)
                .That()
                .HaveDependencyOnAny(later)
                .GetTypes();
            Assert.DoesNotContain(users.Select(type => type.FullName!.Split('+', '`')[0]), types[k].Contains);

            // A constant leaves no trace in the assembly.
            foreach (string layer in Layers.Skip(k + 1))
            {
                Assert.DoesNotContain(files[k], text =>
                    text.Contains($"using Punctual.{layer};", StringComparison.Ordinal)
                );
            }
        }
    }

    [Fact]
    public void Comments_and_strings_keep_to_120_columns_too()
    {
        string[] folders = ["src", "tests", "bench", "examples"];
        IEnumerable<string> files = folders.Select(Sandbox.InRepository).SelectMany(Sources);
        // A line of a sample file in a test is as long as its format makes it.
        static string WithoutSamples(string file) => RawString().Replace(File.ReadAllText(file), "");
        Assert.Empty(files.Where(file => WithoutSamples(file).Split('\n').Any(line => line.Length > 120)).ToArray());
    }

    private static string[] Sources(string folder) => Directory.GetFiles(folder, "*.cs", SearchOption.AllDirectories);

    private static IEnumerable<string> DeclaredTypes(string text) =>
        Declaration().Matches(text).Select(type => $"{Namespace().Match(text).Groups[1]}.{type.Groups[1]}");

    [GeneratedRegex(
        @"^(?:public|internal) [a-z ]*(?:class|struct|record|enum|interface) (\w+)",
        RegexOptions.Multiline
    )]
    private static partial Regex Declaration();

    [GeneratedRegex("\"{3}\n.*?\"{3}", RegexOptions.Singleline)]
    private static partial Regex RawString();

    [GeneratedRegex(@"^namespace (\S+);", RegexOptions.Multiline)]
    private static partial Regex Namespace();
}
