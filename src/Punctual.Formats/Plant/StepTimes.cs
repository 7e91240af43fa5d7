using System.Text.Json.Nodes;

namespace Punctual.Formats;

/// <summary>One part of a step's time.</summary>
/// <param name="Field">The column that gives it.</param>
/// <param name="Seconds">Its length.</param>
/// <param name="Pieces">How many it is for, or null for the whole lot.</param>
internal readonly record struct TimeTerm(Field Field, decimal Seconds, decimal? Pieces = null)
{
    /// <summary>Whether the pieces are those of a cycle.</summary>
    public bool IsCycle { get; init; }

    /// <summary>Whether a cycle that is partly filled takes as long as a full one.</summary>
    public bool IsWhole { get; init; }

    public decimal For(decimal quantity) =>
        Pieces is not { } pieces ? Seconds
        : IsWhole ? Seconds * Math.Ceiling(quantity / pieces)
        : pieces == 1 ? Seconds * quantity
        : Seconds * quantity / pieces;
}

/// <summary>Reads how long the steps of one table take.</summary>
internal sealed class StepTimes(Table table, bool runsPerUnit, Reading reading)
{
    private readonly Field[] lengths = Array.FindAll(Role.Lengths, table.Has);
    private readonly Dictionary<string, Basis?> bases = [];

    /// <summary>What the times count if not pieces, such as metres, each with a column that says so.</summary>
    public Dictionary<string, Field> Measures { get; } = [];

    /// <summary>How the columns make a duration, in words.</summary>
    public string Rule
    {
        get
        {
            string Term(Field time) =>
                time == Field.Speed ? $"the quantity over {table.HeadingOf(time)}"
                : time == Field.Fixed && table.Columns[time].Header.Basis is null ? table.HeadingOf(time)
                : table.Has(Field.TimeBasis) ? $"{table.HeadingOf(time)} as {table.HeadingOf(Field.TimeBasis)} says"
                : table.HeadingOf(time) + Multiplier(time);
            return string.Join(" plus ", lengths.Select(Term));
        }
    }

    public TimeTerm[] Read(Row row)
    {
        Field[] given = Array.FindAll(lengths, field => table.Optional(row, field) is not null);
        if (given.Length == 0)
            table.Require(row, lengths);
        if (given is [var first, ..] && first == Field.Duration && given.FirstOrDefault(IsVariable) is { } other)
        {
            string cure = "empty one of them, or set it to null in a mapping";
            table.Fault(row, first, $"this may or may not include {table.HeadingOf(other)}; {cure}");
        }
        else if (given.Contains(Field.Speed) && given.First(IsVariable) is var time && time != Field.Speed)
        {
            table.Fault(row, Field.Speed, $"{table.HeadingOf(time)} gives the time too; set one to null in a mapping");
        }

        Field? main = given.LastOrDefault(field => field != Field.Fixed);
        return Array.ConvertAll(given, field => field == main ? Main(row, field) : Term(row, field, BasisOf(field)));
    }

    private static bool IsVariable(Field field) => field != Field.Duration && field != Field.Fixed;

    private bool IsPerPiece(Field field) => field == Field.PerUnit || (field == Field.RunTime && runsPerUnit);

    // Version 1 took a column that was mapped as the duration for the whole lot, whatever its heading said.
    private Basis? BasisOf(Field field) =>
        table.Mapping.IsVersion1 && (field == Field.Duration || field == Field.Fixed)
            ? null
            : table.Columns[field].Header.Basis;

    private string Multiplier(Field field)
    {
        Basis? basis = BasisOf(field);
        string[] divisors =
        [
            .. new[] { Field.BaseQuantity, Field.PiecesPerCycle }.Where(table.Has).Select(table.HeadingOf),
            .. basis is { Pieces: > 1 } ? [PlanUnits.Text(basis.Pieces)] : (string[])[],
        ];
        bool isPerPiece = basis is null ? IsPerPiece(field) || divisors.Length > 0 : basis.Kind == BasisKind.PerPieces;
        return isPerPiece ? " times the quantity" + string.Concat(divisors.Select(name => $" over {name}")) : "";
    }

    // The time that the row's basis, base quantity and pieces per cycle speak of.
    private TimeTerm Main(Row row, Field field)
    {
        Basis? own = RowBasis(row);
        Basis? basis = own ?? BasisOf(field);
        decimal? baseQuantity = Positive(row, Field.BaseQuantity);
        decimal? perCycle = Positive(row, Field.PiecesPerCycle);
        if (field == Field.Speed || own?.Kind == BasisKind.Speed)
            return Speed(row, field, basis, baseQuantity ?? perCycle);
        if (basis is null && (baseQuantity ?? perCycle) is not null)
            basis = new(BasisKind.PerPieces);

        TimeTerm term = Term(row, field, basis, own?.Unit);
        if (basis is null && field == Field.Duration && term.Seconds > 0 && table.Has(Field.TimeBasis))
            table.Require(row, Field.TimeBasis);
        if (term.Pieces is not { } pieces)
            return term;
        if (pieces != 1 && (baseQuantity ?? pieces) != pieces)
            table.Fault(row, Field.BaseQuantity, $"the time is said to be for {PlanUnits.Text(pieces)} pieces too");
        return term with
        {
            Pieces = (baseQuantity ?? pieces) * (perCycle ?? 1),
            IsCycle = perCycle is not null,
            IsWhole = perCycle is not null && table.Mapping.Cycles == Cycles.Whole,
        };
    }

    private TimeTerm Term(Row row, Field field, Basis? basis, TimeUnit? unit = null)
    {
        decimal? seconds = unit is null
            ? table.Seconds(row, field)
            : table.Number(row, field) * table.SecondsIn(row, field, unit.Value);
        bool isPerPiece = basis is null ? IsPerPiece(field) : basis.Kind == BasisKind.PerPieces;
        if (isPerPiece && basis?.Measure is { } measure)
            Measures.TryAdd(measure, field);
        return new(field, seconds ?? 0, isPerPiece ? basis?.Pieces ?? 1 : null);
    }

    private TimeTerm Speed(Row row, Field field, Basis? basis, decimal? divisor)
    {
        Header header = table.Columns[field].Header;
        TimeUnit? unit = basis?.Unit ?? header.Unit;
        if (unit is null || basis?.Kind is BasisKind.PerPieces or BasisKind.PerLot)
        {
            reading.Ask(
                table.FaultAt(table.Heading, field, "this speed names no unit, such as pcs/h or m/min"),
                Answer.Option("If it is pieces an hour", table.Role, "units", new JsonObject { [field.Name] = "pcs/h" })
            );
        }

        if (divisor > 1)
            table.Fault(row, field, "this speed may count pieces or cycles; compute one in pieces in a mapping");
        if (basis?.Measure is { } measure)
            Measures.TryAdd(measure, field);
        return new(Field.Speed, table.SecondsIn(row, field, unit ?? TimeUnit.Hour), Positive(row, field) ?? 1);
    }

    private Basis? RowBasis(Row row)
    {
        if (table.Optional(row, Field.TimeBasis) is not { } text)
            return null;
        if (!bases.TryGetValue(text, out Basis? basis))
        {
            bases[text] = basis = Basis.Of(text)
                ?? (Header.UnitOf(text) is { } unit ? new(BasisKind.PerLot, unit) : null);
        }

        if (basis is null)
        {
            string known = "'per piece', 'per lot', 'per 100', 'min/pc' or 'pcs/h'";
            table.Fault(row, Field.TimeBasis, $"expected {known}, but found '{text}'; a mapping can translate it");
        }

        return basis;
    }

    private decimal? Positive(Row row, Field field)
    {
        decimal? number = table.Number(row, field);
        if (number is not < 0.000_001m)
            return number;
        table.Fault(row, field, "this must be more than 0");
        return null;
    }
}
