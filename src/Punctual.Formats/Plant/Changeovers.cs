namespace Punctual.Formats;

/// <summary>
/// The families of the operations, and the changeovers of each machine between them. With changeovers by several
/// attributes, a family is a combination of their values, such as "Red / 40".
/// </summary>
internal sealed class Changeovers(Attributes attributes, Workplaces machines, Reading reading)
{
    private readonly List<ChangeoverRules> rules = [new(null)];
    private readonly Dictionary<string, string> spellings = [];
    private readonly Dictionary<string, string> families = [];
    private readonly Dictionary<string, string> loadFamilies = [];

    // For each family, the keys of its values in the order of the rules.
    private readonly Dictionary<string, string?[]> parts = [];
    private readonly Dictionary<string, List<string>> familiesOn = [];
    private readonly HashSet<(string Machine, string Family)> used = [];

    private string? combine;

    public IEnumerable<decimal> Times => rules.SelectMany(rule => rule.Times);

    /// <summary>The keys of values that the changeovers name, in tables of which no order has any.</summary>
    public HashSet<string> Strangers { get; } = [];

    public bool IsEmpty => rules.TrueForAll(rule => rule.IsEmpty);

    public void Add(Table table, SetupMatrix? matrix)
    {
        int count = machines.Machines.Count();
        IEnumerable<SetupEntry> entries = matrix?.Read(machines) ?? new SetupRows(table, machines, reading).Read();
        foreach (var same in entries.GroupBy(entry => entry.Attribute ?? table.Mapping.By))
        {
            HashSet<string> values =
            [
                .. same.SelectMany(entry => new[] { entry.From, entry.To }).Distinct().Select(ChangeoverRules.KeyOf),
            ];
            values.Remove(ChangeoverRules.Any);
            if (!attributes.Knows(values))
                Strangers.UnionWith(values);
            string? attribute = attributes.Of(table, same.Key, values);
            if (rules.Find(rule => rule.Attribute == attribute) is not { } own)
                rules.Add(own = new(attribute));
            foreach (SetupEntry entry in same)
            {
                string?[] places =
                    entry.Machines is null || entry.Machines.Length == count ? [null] : (string?[])entry.Machines;
                bool isNew = false;
                foreach (string? machine in places)
                    isNew |= own.Add(entry, machine);
                table.Account(entry.Source.Row, isNew || matrix is not null ? Fate.Read : Fate.Merged);
            }
        }

        if (rules is [{ IsEmpty: true, Attribute: null }, _, ..])
            rules.RemoveAt(0);
    }

    /// <summary>Also records that the family runs on the step's machines.</summary>
    public string? FamilyOf(OrderEntry order, OrderStep step, bool mayShareLoad)
    {
        // Changeovers elsewhere, by product or by colour, say nothing of what may share a load.
        string? own = step.Route.Family ?? order.Family;
        if (mayShareLoad && !rules.Exists(rule => step.Ways.Exists(way => rule.HoldsOn(way.Machine))))
            return own is null || loadFamilies.TryAdd(Header.Fold(own), own) ? own : loadFamilies[Header.Fold(own)];

        string? Value(ChangeoverRules rule)
        {
            if (rules.Count > 1 && !step.Ways.Exists(way => rule.HoldsOn(way.Machine)))
                return null;
            if (rule.Attribute is { } heading)
                return attributes.ValueOf(heading, order, step.Route);

            // The product is the family if the changeovers name it, or "any".
            bool IsListed(string? name) =>
                name is not null && (rule.HasAny || (!rule.IsEmpty && rule.Listed.ContainsKey(Header.Fold(name))));
            return own ?? Array.Find([order.Product, order.Order], IsListed);
        }

        string?[] values = [.. rules.Select(Value)];
        string? family = Combined(mayShareLoad && own is not null && !values.Contains(own) ? [.. values, own] : values);
        step.Ways.ForEach(way => Use(way.Machine, family));
        return family;
    }

    /// <summary>
    /// From "Initial family", which may list a value for each attribute, or from columns such as "Initial colour".
    /// </summary>
    public string? InitialFamilyOf(string machine)
    {
        string? given = machines.InitialFamilies.GetValueOrDefault(machine);
        string[] items = given is null ? [] : NameList.Splits(given).ElementAt(1);
        string? Value(ChangeoverRules rule)
        {
            string? own =
                rule.Attribute is { } heading && machines.Rows.TryGetValue(machine, out TableRow row)
                    ? new[] { $"Initial {heading}", $"Current {heading}", heading }
                        .Select(name => attributes.ValueIn(row, name))
                        .FirstOrDefault(value => value is not null)
                    : null;
            bool IsListedIn(ChangeoverRules some, string item) => some.Listed.ContainsKey(Header.Fold(item));
            bool isForOthers = Array.Exists(items, item => rules.Exists(other => IsListedIn(other, item)));
            return own
                ?? (
                    rules.Count == 1
                        ? given
                        : items.Prepend(given).FirstOrDefault(item => item is not null && IsListedIn(rule, item))
                )
                ?? (rule.Attribute is null && !isForOthers ? given : null);
        }

        string? family = Combined([.. rules.Select(Value)]);
        Use(machine, family);
        return family;
    }

    /// <summary>Once all families are known: refuses too many, and says which the tables name in vain.</summary>
    public void Check()
    {
        combine = reading.Settings.Choice(TableSettings.CombineKey);
        string[] idle =
        [
            .. rules
                .SelectMany((rule, k) => rule.Listed.ExceptBy(parts.Values.Select(keys => keys[k]), name => name.Key))
                .Select(name => name.Value),
        ];
        if (idle.Length > 0)
            reading.Note($"the changeovers name families that no order has: {Reading.List(idle)}");
        if (familiesOn.Values.Sum(names => (long)names.Count * names.Count) > ProblemValidator.MaxSetupCells)
        {
            string limit = FormattableString.Invariant($"{ProblemValidator.MaxSetupCells:N0}");
            throw new FileException(
                reading.Path,
                null,
                $"the machines have more than {limit} pairs of families in all"
            );
        }
    }

    /// <summary>Between the families that can run on a machine. Costs always add up.</summary>
    public IEnumerable<(string From, string To, decimal Seconds, decimal Cost)> On(string machine)
    {
        List<string> names = familiesOn.GetValueOrDefault(machine, []);
        return names.SelectMany(from => From(from, parts[from], machine, mayAsk: true));
    }

    public bool HoldOn(string machine) => rules.Exists(rule => rule.HoldsOn(machine));

    /// <summary>From any family by its name, also one that no order has now.</summary>
    public IEnumerable<(string From, string To, decimal Seconds, decimal Cost)> From(string family, string machine)
    {
        string[] values = rules.Count == 1 ? [family] : family.Split(" / ");
        string? Key(int k) => values.ElementAtOrDefault(k) is { } value and not "-" ? Header.Fold(value) : null;
        return From(family, [.. rules.Select((_, k) => Key(k))], machine, mayAsk: false);
    }

    private IEnumerable<(string From, string To, decimal Seconds, decimal Cost)> From(
        string from,
        string?[] keys,
        string machine,
        bool mayAsk
    )
    {
        foreach (string to in familiesOn.GetValueOrDefault(machine, []))
        {
            decimal seconds = 0;
            decimal cost = 0;
            for (int k = 0; k < rules.Count; k++)
            {
                if (keys[k] is not { } before || parts[to][k] is not { } after)
                    continue;
                (decimal Seconds, decimal Cost) own = rules[k].Find(machine, before, after);
                if (seconds > 0 && own.Seconds > 0 && combine is null && mayAsk)
                    AskHowToCombine(machine);
                seconds = combine == "max" ? Math.Max(seconds, own.Seconds) : seconds + own.Seconds;
                cost += own.Cost;
            }

            if (seconds + cost > 0)
                yield return (from, to, seconds, cost);
        }
    }

    private void AskHowToCombine(string machine)
    {
        string names = Reading.List(rules.Select(rule => rule.Attribute ?? Field.Family.Name));
        reading.Ask(
            new(reading.Path, null, $"changeovers by {names} can fall together on '{machine}'"),
            Answer.Setting("If their times add up", TableSettings.CombineKey, "sum"),
            Answer.Setting("If the longest counts", TableSettings.CombineKey, "max")
        );
        reading.Check();
    }

    private void Use(string machine, string? family)
    {
        if (family is null || IsEmpty || !used.Add((machine, family)))
            return;
        familiesOn.TryAdd(machine, []);
        familiesOn[machine].Add(family);
    }

    // The one spelling that the problem uses.
    private string? Combined(string?[] values)
    {
        if (Array.TrueForAll(values, value => value is null))
            return null;
        string name = values is [{ } only]
            ? only
            : string.Join(" / ", values.Select(value => value?.Replace(" / ", "/") ?? "-"));
        if (spellings.TryGetValue(name, out string? spelt))
            return spelt;
        if (families.TryAdd(Header.Fold(name), name))
            parts[name] = Array.ConvertAll(values, value => value is null ? null : Header.Fold(value));
        return spellings[name] = families[Header.Fold(name)];
    }
}
