namespace Punctual.Formats;

/// <summary>The resources of a row of a plan, as one cell of its table.</summary>
internal sealed class PlanCrews(Problem problem)
{
    private readonly string[] ids =
    [
        .. problem.Resources.Select(resource => resource.Id).OrderByDescending(id => id.Length),
    ];

    public static string? Join(IReadOnlyList<string> ids) => ids.Count == 0 ? null : string.Join(", ", ids);

    // A resource's own name may hold a comma, so known names are taken off the front before the text is split.
    public string[] Split(string? text)
    {
        var found = new List<string>();
        string rest = CsvText.Unguard(text ?? "");
        while (rest.Length > 0)
        {
            bool Leads(string id, StringComparison comparison) =>
                rest.StartsWith(id.Trim(), comparison)
                && rest[id.Trim().Length..].TrimStart() is "" or [',' or ';', ..];
            string name = Array.Find(ids, id => Leads(id, StringComparison.Ordinal))
                ?? Array.Find(ids, id => Leads(id, StringComparison.OrdinalIgnoreCase))
                ?? rest.Split(',', ';')[0].Trim();
            if (name.Length > 0)
                found.Add(name);
            rest = rest[name.Trim().Length..].TrimStart();
            rest = rest.Length == 0 ? rest : rest[1..].TrimStart();
        }

        return [.. found];
    }
}
