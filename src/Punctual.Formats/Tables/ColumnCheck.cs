namespace Punctual.Formats;

/// <summary>Reports what is wrong with a table's columns, and ties units and times of day to theirs.</summary>
internal sealed class ColumnCheck(Table table, TableMapping mapping, Reading reading)
{
    public void Run()
    {
        if (!HasWhatItNeeds())
            return;
        reading.Tables.Add(table);
        TieUnits();
        TieTimesOfDay();
        foreach ((Field field, Column column) in table.Columns)
        {
            if (Puzzle(field, column.Header) is { } puzzle)
            {
                string known = "a time is in s, min, h or days, and a rate is for the whole order";
                Fault(column.Index, $"the unit '{puzzle}' is not understood; {known}");
            }
        }

        foreach ((int index, string _) in table.Unused)
            RefuseLookalike(index, table.Headers[index]);
    }

    private static string? Puzzle(Field field, Header header)
    {
        if (field.Content is not (Content.Length or Content.Rate) && field != Field.Speed)
            return null;
        bool fits =
            field == Field.Speed ? !header.IsPerPiece
            : Role.Lengths.Contains(field) ? !header.IsSpeed
            : !header.IsSpeed && !header.IsPerPiece;
        return header.Puzzle ?? (fits || header.IsSettled ? null : header.Text);
    }

    // One letter more, less or other, or two that are swapped.
    private static bool IsSlip(string key, string usual)
    {
        if (usual.Length < 7 || key == usual)
            return false;
        int front = key.AsSpan().CommonPrefixLength(usual);
        int rest = Math.Min(key.Length, usual.Length) - front;
        int back = Enumerable.Range(1, rest).TakeWhile(k => key[^k] == usual[^k]).Count();
        string given = key[front..^back];
        string meant = usual[front..^back];
        return (given.Length <= 1 && meant.Length <= 1) || (given.Length == 2 && meant == $"{given[1]}{given[0]}");
    }

    private void Fault(int column, string reason) => reading.Add(table.FaultAt(table.Heading, column, reason));

    private bool HasWhatItNeeds()
    {
        IEnumerable<string> headings = table.Heading.Cells.Where(cell => !cell.IsBlank).Select(cell => cell.Trimmed);
        string found = $"its columns are {Reading.List(headings, 40)}";
        Field[] unfound =
        [
            .. mapping.Columns.Keys.Where(field => mapping.Columns[field] is { Length: > 0 } && !table.Has(field)),
        ];
        foreach (Field field in unfound)
        {
            string taken = $"the mapping takes '{field.Name}' from a column '{mapping.Columns[field]}'";
            Fault(-1, $"{taken}, which is not there; {found}");
        }

        string[] missing =
        [
            .. table
                .Missing.Where(group => !group.Intersect(unfound).Any())
                .Select(group => string.Join(" or ", group.Select(field => $"'{field.Name}'"))),
        ];
        if (missing.Length > 0)
            Fault(-1, $"as {table.Role.Name}, it has no column for {string.Join(", nor for ", missing)}; {found}");
        return unfound.Length + missing.Length == 0;
    }

    private void RefuseLookalike(int index, Header header)
    {
        // A join puts the name of its sheet before a heading that the table has already.
        bool IsTwin(Column column) =>
            header.Whole.Length > 0
            && (
                column.Header.Whole == header.Whole
                || (table.Frame is not null && header.Text.EndsWith($".{column.Header.Text}", StringComparison.Ordinal))
            )
            && table.Rows.Exists(row => !row[index].IsBlank && row[index].Trimmed != row[column.Index].Trimmed);
        bool IsMeant(Field field) =>
            !table.Has(field)
            && !mapping.Columns.ContainsKey(field)
            && !table.Role.Fields.Any(other => other.Usual.Contains(header.Key))
            && Array.Exists(field.Usual, usual => IsSlip(header.Key, usual));
        if (table.Columns.Values.FirstOrDefault(IsTwin) is { } twin)
        {
            string reason = $"column {Sheet.Letter(twin.Index)} has the same heading, and other values";
            string name = twin.Header.Whole == header.Whole ? Header.Unnamed(index) : header.Text;
            reading.Ask(table.FaultAt(table.Heading, index, reason), Answer.IgnoreColumn(table.Role, name));
        }
        else if (Array.Find(table.Role.Fields, IsMeant) is { } meant)
        {
            string cure = $"Correct the heading, or set \"{meant.Name}\" to it or to null in a mapping";
            Fault(index, $"is this '{meant.Name}'? {cure}");
        }
    }

    private bool HoldsUnits(int column) =>
        table.Rows.Take(50).Any(row => Header.UnitOf(row[column].Trimmed) is not null);

    private void TieUnits()
    {
        if (table.Columns.TryGetValue(Field.Unit, out Column? general))
        {
            // "min/pc" and "pcs/h" say more than a unit.
            if (
                table.Role.HoldsSteps
                && table.Values(general.Index).Any(text => Basis.Linked(text)?.Unit is not null)
                && table.Columns.TryAdd(Field.TimeBasis, general)
            )
            {
                table.Columns.Remove(Field.Unit);
            }
            else if (
                !HoldsUnits(general.Index)
                && general.Header.Key != "timeunit"
                && !mapping.Columns.ContainsKey(Field.Unit)
            )
            {
                table.Columns.Remove(Field.Unit);
            }
        }

        Column[] lengths =
        [
            .. table.Columns.Where(entry => entry.Key.Content == Content.Length).Select(entry => entry.Value),
        ];
        int[] units =
        [
            .. table
                .Unused.Select(cell => cell.Index)
                .Where(index => Field.Unit.Usual.Any(table.Headers[index].Whole.EndsWith) && HoldsUnits(index)),
        ];
        int shared = table.Columns.GetValueOrDefault(Field.Unit)?.Index ?? -1;
        foreach (Column column in lengths)
        {
            int next = lengths.Where(other => other.Index > column.Index).Min(other => (int?)other.Index)
                ?? int.MaxValue;
            column.Companion = units
                .Where(index => index > column.Index && index < next)
                .FirstOrDefault(column.Header.Unit is null ? shared : -1);
        }
    }

    // "Due date" and "Due time", in either order.
    private void TieTimesOfDay()
    {
        if (table.Role == Role.Calendar)
            return;
        foreach (Field field in table.Columns.Keys.Where(field => field.Content == Content.Moment).ToArray())
        {
            Column column = table.Columns[field];
            string key = column.Header.Key;
            bool isTime = key.EndsWith("time", StringComparison.Ordinal);
            string stem = isTime || key.EndsWith("date", StringComparison.Ordinal) ? key[..^4] : key;
            int other = table
                .Unused.Select(cell => cell.Index)
                .FirstOrDefault(index => table.Headers[index].Key == stem + (isTime ? "date" : "time"), -1);
            if (other >= 0 && isTime)
                table.Columns[field] = new(other, table.Headers[other]) { Companion = column.Index };
            else if (other >= 0)
                column.Companion = other;
        }
    }
}
