namespace Punctual.Formats;

/// <summary>
/// Turns columns into rows: a matrix, a column for each machine, or groups such as Machine 1, Time 1, Machine 2,
/// Time 2. Empty cells make no row.
/// </summary>
internal sealed class UnpivotStep(MappingNode node) : ReshapeStep(node.Only("unpivot", "keep", "names", "position"))
{
    private readonly MappingNode values = node.Required("unpivot");

    public override Frame Apply(Frame frame, Reshaper reshaper)
    {
        int[] kept = ColumnsOf(frame, Node["keep"]);
        Group[] groups = values.IsObject
            ? [.. values.Entries.Select(entry => GroupOf(frame, entry.Key, entry.Value, kept))]
            : [new(values.Text, Fitting(frame, "*", kept))];
        if (groups is not [{ Members: [_, ..] members }, ..])
        {
            throw values.Fault(
                $"no column is left to turn into rows; '{frame.Name}' has {Reading.List(frame.Headings)}"
            );
        }

        if (Array.Find(groups, group => group.Members.Length != members.Length) is { } odd)
        {
            throw values.Fault(
                $"'{groups[0].Heading}' has {members.Length} columns, and '{odd.Heading}' {odd.Members.Length}"
            );
        }

        if (!values.IsObject && Array.Find(members, member => SheetLayout.IsTotal(member.Name)) is { } total)
        {
            throw values.Fault(
                $"the column '{total.Name}' would become rows too; if it is a sum, name it under 'keep'"
            );
        }

        // Groups pair their columns by name where they can, and otherwise by position.
        groups = Array.ConvertAll(groups, group => group.OrderedLike(groups[0]));
        int[] others =
        [
            .. Enumerable
                .Range(0, frame.Columns.Length)
                .Except(groups.SelectMany(group => group.Members.Select(member => member.Column))),
        ];
        bool IsFilled(int row, int place) =>
            Array.Exists(groups, group =>
                !Table.IsNothing(frame.Columns[group.Members[place].Column].Entries[row].Text)
            );
        IEnumerable<(int Row, int Place)> Cells() =>
            Enumerable
                .Range(0, frame.Count)
                .SelectMany(row => Enumerable.Range(0, members.Length).Select(place => (Row: row, Place: place)))
                .Where(cell => IsFilled(cell.Row, cell.Place));
        Reshaper.CheckSize(Cells().LongCount(), others.Length + groups.Length + 2, Node);
        (int Row, int Place)[] cells = [.. Cells()];

        Frame result = (frame with { Columns = Array.ConvertAll(others, k => frame.Columns[k]) }).Pick(
            Array.ConvertAll(cells, cell => cell.Row)
        );
        if (Node["position"] is { } position)
            result = result.With(new(position.Text, Array.ConvertAll(cells, cell => Number(cell.Place + 1))));
        if (Node["names"] is { } names)
        {
            Entry Name(int row, Member member) =>
                frame.Columns[member.Column].Entries[row] with
                {
                    Cell = new(member.Name),
                };
            result = result.With(new(names.Text, Array.ConvertAll(cells, cell => Name(cell.Row, members[cell.Place]))));
        }

        return groups.Aggregate(result, (sum, group) => sum.With(Values(frame, group, cells)));
    }

    private static Member MemberOf(Frame frame, int column, string? name = null)
    {
        string heading = frame.Columns[column].Heading;
        (string bare, string bracket) = Header.Parted(heading);
        bool hasUnit = Header.Of(bracket).Unit is not null;
        return new(column, name ?? (hasUnit ? bare : heading), hasUnit ? bracket : "");
    }

    private static Member[] Fitting(Frame frame, string pattern, int[] kept) =>
        [
            .. Enumerable
                .Range(0, frame.Columns.Length)
                .Except(kept)
                .Select(k => (Column: k, Name: Wildcard.Capture(pattern, MemberOf(frame, k).Name)))
                .Where(found => found.Name is not null)
                .Select(found => MemberOf(frame, found.Column, found.Name)),
        ];

    private static Group GroupOf(Frame frame, string heading, MappingNode columns, int[] kept) =>
        new(
            heading,
            [
                .. columns.Items.SelectMany(item =>
                    item.Text.Contains('*')
                        ? Fitting(frame, item.Text, kept)
                        : [MemberOf(frame, frame.IndexOf(item.Text, item))]
                ),
            ]
        );

    // The old headings' unit goes into the new heading or, if they have several, into each cell.
    private FrameColumn Values(Frame frame, Group group, (int Row, int Place)[] cells)
    {
        string[] units = [.. group.Members.Select(member => member.Unit).Distinct()];
        if (units.Length > 1 && Array.Exists(units, unit => Header.Of(unit).Basis is not null))
            throw values.Fault($"the columns have different units: {Reading.List(units)}");
        Entry Value((int Row, int Place) cell)
        {
            Member member = group.Members[cell.Place];
            Entry entry = frame.Columns[member.Column].Entries[cell.Row];
            return units.Length > 1 && member.Unit.Length > 0 && SheetLayout.IsNumber(entry.Cell)
                ? entry with
                {
                    Cell = new($"{entry.Text} {member.Unit[1..^1]}"),
                }
                : entry;
        }

        string heading = units is [{ Length: > 0 } shared]
            ? $"{Header.Parted(group.Heading).Name} {shared}"
            : group.Heading;
        return new(heading, Array.ConvertAll(cells, Value));
    }

    private sealed record Member(int Column, string Name, string Unit);

    private sealed record Group(string Heading, Member[] Members)
    {
        public Group OrderedLike(Group first)
        {
            ILookup<string, Member> byName = Members.ToLookup(member => member.Name);
            bool isAlike = byName.Count == Members.Length && first.Members.All(member => byName.Contains(member.Name));
            return isAlike
                ? this with
                {
                    Members = [.. first.Members.Select(member => byName[member.Name].First())],
                }
                : this;
        }
    }
}
