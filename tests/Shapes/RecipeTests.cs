using System.Text.RegularExpressions;
using Punctual.Formats;

namespace Punctual.Tests;

/// <summary>A section of docs/recipes.md.</summary>
internal sealed partial record Recipe(string Title, Export Export, string? Mapping, string Result)
{
    public static Recipe[] All() =>
        [.. File.ReadAllText(Sandbox.InRepository("docs/recipes.md")).Split("\n## ").Skip(1).Select(Parse)];

    private static Recipe Parse(string section)
    {
        ILookup<string, Match> blocks = Block().Matches(section).ToLookup(block => block.Groups[1].Value);
        return new(
            section[..section.IndexOf('\n')],
            new(blocks["csv"].Select(block => (block.Groups[2].Value, block.Groups[3].Value))),
            blocks["json"].SingleOrDefault()?.Groups[3].Value,
            blocks["text"].Single().Groups[3].Value.TrimEnd()
        );
    }

    [GeneratedRegex(@"```(\w+) ?([^\n]*)\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Block();
}

public class RecipeTests
{
    // Nothing in these tables says what their mappings do.
    private static readonly string[] Decisions =
    [
        "Closed orders and codes",
        "A time to compute",
        "Pieces per cycle",
        "Allowed and preferred machines",
        "Changeovers by two attributes",
        "Priorities",
        "Crews and tools in several columns",
        "Components and purchases",
    ];

    public static TheoryData<string> Titles => [.. Recipe.All().Select(recipe => recipe.Title)];

    public static TheoryData<string> Shapes => [.. Recipe.All().Select(recipe => recipe.Title).Except(Decisions)];

    [Theory]
    [MemberData(nameof(Titles))]
    public void A_recipe_gives_the_shop_that_it_shows(string title)
    {
        Recipe recipe = Named(title);
        Assert.Equal(recipe.Result, recipe.Export.Outline(recipe.Mapping));
    }

    [Theory]
    [MemberData(nameof(Shapes))]
    public void A_drafted_mapping_gives_the_same_shop(string title)
    {
        Recipe recipe = Named(title);
        Assert.Equal(recipe.Result, recipe.Export.Outline(recipe.Export.Draft()));
    }

    [Theory]
    [MemberData(nameof(Shapes))]
    public void Without_a_mapping_a_shape_is_read_rightly_or_refused_with_one(string title)
    {
        Recipe recipe = Named(title);
        try
        {
            Assert.Equal(recipe.Result, recipe.Export.Outline());
        }
        catch (FileException refusal)
        {
            Assert.Contains("\"version\": 2", refusal.Message);
        }
    }

    private static Recipe Named(string title) => Recipe.All().Single(recipe => recipe.Title == title);
}
