using Punctual.Solving.Conflicts;

namespace Punctual.Planning;

/// <summary>What a replan has to say. Notes of one kind share a line, since a day on the floor gives many.</summary>
internal sealed class ReplanNotes
{
    private readonly OrderedDictionary<string, List<object>> kinds = [];

    public IEnumerable<FormattableString> All =>
        kinds.Select(kind => (FormattableString)$"{kind.Key}: {Phrases.Some(kind.Value, "; ")}");

    public void Add(string kind, FormattableString instance)
    {
        kinds.TryAdd(kind, []);
        kinds[kind].Add(instance);
    }
}
