namespace Punctual.Formats;

/// <summary>Finds a sheet's heading row for a role, and gives its columns their meanings.</summary>
internal static class Headings
{
    private const int ColumnsSearched = 500;

    public static Header[] Of(Row row, Reading reading) =>
        [
            .. row
                .Cells.Take(ColumnsSearched)
                .Select((cell, k) => reading.HeaderOf(cell.IsBlank ? Header.Unnamed(k) : cell.Trimmed)),
        ];

    /// <summary>The heading is the row with most known names, or else the fullest. The sheet must have a row.</summary>
    public static Table Bind(Sheet sheet, Role role, TableMapping? mapping, Reading reading)
    {
        mapping ??= TableMapping.None;
        Row heading = sheet
            .Rows.Take(SheetLayout.RowsSearched)
            .MaxBy(row => Match(Of(row, reading), role, mapping, []).Count)!;
        if (Match(Of(heading, reading), role, mapping, []).Count == 0)
            heading = SheetLayout.HeadingOf(sheet);
        Header[] headers = Of(heading, reading);
        HashSet<int> ignored = Ignored(headers, mapping);
        return new(sheet, role, heading, Match(headers, role, mapping, ignored), reading)
        {
            Mapping = mapping,
            Spent = ignored,
        };
    }

    public static Table Bind(Frame frame, Role role, TableMapping mapping, Reading reading)
    {
        Sheet sheet = frame.ToSheet();
        Header[] headers = Of(sheet.Rows[0], reading);
        HashSet<int> spent = Ignored(headers, mapping);

        // What went into a computed time must not count again.
        foreach ((Field field, Column column) in Match(headers, role, mapping, spent))
        {
            bool IsCounted(Field other) =>
                Role.Factors.Contains(other) || (field != Field.Fixed && Role.Lengths.Contains(other));
            if (!Role.Lengths.Contains(field))
                continue;
            spent.UnionWith(
                Enumerable
                    .Range(0, headers.Length)
                    .Where(k => k != column.Index && frame.Columns[column.Index].Inputs.Contains(headers[k].Text))
                    .Where(k => role.Fields.Any(other => IsCounted(other) && Rank(other, headers[k]) >= 0))
            );
        }

        Dictionary<Field, Column> columns = Match(headers, role, mapping, spent);
        spent.UnionWith(Enumerable.Range(0, headers.Length).Where(k => frame.Columns[k].IsSpent));
        return new(sheet, role, sheet.Rows[0], columns, reading)
        {
            Mapping = mapping,
            Frame = frame,
            Spent = spent,
        };
    }

    /// <summary>For a table that is going to be read: reports what is wrong with its columns.</summary>
    public static void Adopt(Table table, TableMapping? mapping, Reading reading) =>
        new ColumnCheck(table, mapping ?? table.Mapping, reading).Run();

    /// <summary>How well a heading fits a field: 0 is best, and -1 is not at all.</summary>
    public static int Rank(Field field, Header header)
    {
        int rank = Place(field, header);
        bool isTime = Place(Field.Duration, header) >= 0 || Place(Field.RunTime, header) >= 0;
        if (field == Field.Speed)
            return rank < 0 && header.IsSpeed && !isTime ? field.Usual.Length : rank;

        // "Time (min/pc)" and "Minutes per unit" are times per unit, whatever the rest says.
        if (field == Field.PerUnit && rank < 0 && header.IsPerPiece)
            return isTime || (header.Key.Length == 0 && header.Unit is not null) ? field.Usual.Length : -1;
        if (field == Field.Fixed && rank < 0 && header.Basis?.Kind == BasisKind.PerLot)
            return header.Basis.Unit is not null && !isTime ? field.Usual.Length : -1;
        if (header.IsPerPiece && field != Field.PerUnit && Role.Lengths.Contains(field))
            return -1;

        // "Output per cycle".
        if (
            rank < 0
            && field == Field.PiecesPerCycle
            && header.Terms is [var counted, "per", "cycle" or "shot" or "stroke"]
        )
        {
            return Basis.IsPiece(counted) || counted is "output" or "yield" ? field.Usual.Length : -1;
        }

        // "From colour".
        if (rank < 0 && (field == Field.FromFamily || field == Field.ToFamily))
            return header.Terms is [var first, not ("date" or "time")] && field.Usual.Contains(first) ? 99 : -1;

        // "Pieces per hour" is no quantity, and "Cost per piece" no cost of the operation.
        bool isRelative = header.IsSpeed || (header.IsPerPiece && header.Key != string.Concat(header.Terms));
        bool isPlain = field.Content is Content.Name or Content.Number;
        return isRelative && isPlain && !field.Usual.Contains(header.Whole) ? -1 : rank;
    }

    private static int Place(Field field, Header header)
    {
        for (int k = 0; k < field.Usual.Length; k++)
        {
            if (field.Usual[k] == header.Key || field.Usual[k] == header.Whole)
                return k;
        }

        return -1;
    }

    private static HashSet<int> Ignored(Header[] headers, TableMapping mapping) =>
        [.. mapping.Ignored.SelectMany(name => Header.Find(headers, name))];

    private static Dictionary<Field, Column> Match(
        Header[] headers,
        Role role,
        TableMapping mapping,
        HashSet<int> barred
    )
    {
        var columns = new Dictionary<Field, Column>();
        HashSet<int> taken = [.. barred];
        void Take(Field field, int index)
        {
            Header header = headers[index];
            if (mapping.Units.TryGetValue(field, out string? unit))
                header = header.WithUnit(unit)!;
            columns[field] = new(index, header);
        }

        foreach ((Field field, string? name) in mapping.Columns)
        {
            if (name is not { Length: > 0 } || Header.Find(headers, name) is not [var first, ..] found)
                continue;
            int index = found.FirstOrDefault(k => !taken.Contains(k), first);
            Take(field, index);
            taken.Add(index);
        }

        // A family or a step may be named after a column that keeps its usual meaning too.
        bool IsFree(int index, Field field) =>
            !taken.Contains(index)
            || (
                (field == Field.Product || field == Field.Order || field == Field.Machine || field == Field.Centre)
                && columns.Where(entry => entry.Value.Index == index).Select(entry => entry.Key).ToArray() is [var only]
                && (only == Field.Family || only == Field.Step)
            );

        // Among orders, "Machine" says where they may run. Among steps, "Machine name" beside "Machine" does not.
        bool IsSecondName(int index, Field field) =>
            field == Field.Allowed && role.HoldsSteps && Place(Field.Machine, headers[index]) >= 0;
        foreach (Field field in role.Fields.Where(field => mapping.Columns.GetValueOrDefault(field, "") is ""))
        {
            int best = -1;
            int bestRank = int.MaxValue;
            for (int k = 0; k < headers.Length; k++)
            {
                int rank = Rank(field, headers[k]);
                if (rank < 0 || rank >= bestRank || !IsFree(k, field) || IsSecondName(k, field))
                    continue;
                best = k;
                bestRank = rank;
            }

            if (best < 0)
                continue;
            Take(field, best);
            taken.Add(best);
        }

        // With no other machines, the allowed ones are the step's.
        bool hasMachines = columns.ContainsKey(Field.Machine) || columns.ContainsKey(Field.Centre);
        if (role.HoldsSteps && !hasMachines && columns.Remove(Field.Allowed, out Column? allowed))
            columns[Field.Machine] = allowed;
        return columns;
    }
}
