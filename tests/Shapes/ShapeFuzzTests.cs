using System.Text.Json;
using Punctual.Formats;

namespace Punctual.Tests;

/// <summary>
/// Damaged mappings, expressions and exports are read or refused. PUNCTUAL_INPUTS sets how many are tried.
/// </summary>
public class ShapeFuzzTests
{
    private static readonly int Inputs = int.TryParse(
        Environment.GetEnvironmentVariable("PUNCTUAL_INPUTS"),
        out int inputs
    )
        ? inputs
        : 600;

    private static readonly string[] Tokens =
    [
        .. "( ( ) ) , , + - * / & = <> < >= and or not if( min( left( in( ceil( coalesce( ' [ ] . \\".Split(' '),
        .. "Size Name Gap Day [Size] [x] 0 1 2.5 99999999999999999999999999 'a' '2027-01-01' '1,500' é".Split(' '),
    ];

    private readonly Recipe[] recipes = Recipe.All();

    [Fact]
    public void Mappings_are_read_or_refused()
    {
        Recipe[] mapped = Array.FindAll(recipes, recipe => recipe.Mapping is not null);
        Fuzz(seed =>
        {
            Recipe recipe = mapped[seed % mapped.Length];
            string mapping = new Mutator(seed).Apply(recipe.Mapping!);
            return (mapping, () => recipe.Export.Read(mapping));
        });
    }

    [Fact]
    public void Exports_are_read_or_refused_with_their_mapping_with_none_and_with_a_draft() =>
        Fuzz(seed =>
        {
            Recipe recipe = recipes[seed % recipes.Length];
            var random = new Random(seed);
            var export = new Export(recipe.Export.Files);
            int k = random.Next(export.Files.Count);
            export.Files[k] = (export.Files[k].File, new Mutator(seed).Apply(export.Files[k].Text));
            Func<string?>[] mappings = [() => recipe.Mapping, () => null, export.Draft];
            return ($"{recipe.Title}: {export.Files[k].Text}", () => export.Read(mappings[random.Next(3)]()));
        });

    [Fact]
    public void Expressions_have_a_value_or_are_refused()
    {
        Export export = Export.Of("o: Order,Machine,Time,Due,Name,Size,Gap,Day / A,Saw,5,9,Gate,4,,2027-02-28");
        Fuzz(seed =>
        {
            var random = new Random(seed);
            string text =
                seed % 2 == 0
                    ? string.Join(' ', random.GetItems(Tokens, 1 + random.Next(6)))
                    : new Mutator(seed).Apply(
                        "if(Size > 3 and not blank(Name), left(Name, 2) & max(Size / 3, -1), Day + 1)"
                    );
            string step = $$"""{ "compute": { "Product": {{JsonSerializer.Serialize(text)}} } }""";
            return (text, () => export.Read($$"""{ "tables": { "operations": { "reshape": [{{step}}] } } }"""));
        });
    }

    private static void Fuzz(Func<int, (string Input, Func<Problem> Read)> make)
    {
        var crashes = new Dictionary<string, string>();
        int refused = 0;
        for (int seed = 0; seed < Inputs; seed++)
        {
            (string input, Func<Problem> read) = make(seed);
            Exception? fault = Xunit.Record.Exception(read);
            if (fault is FileException { File.Length: > 0, Reason.Length: > 0 })
                refused++;
            else if (fault?.StackTrace!.Split('\n').First(line => line.Contains("Punctual.")) is { } place)
                crashes.TryAdd(place, $"seed {seed}: {fault.GetType().Name} {fault.Message}{place}\n{input}");
        }

        Assert.True(crashes.Count == 0, string.Join('\n', crashes.Values));
        Assert.InRange(refused, 1, Inputs - 1);
    }
}
