using System.Globalization;

namespace Punctual.Formats;

/// <summary>Advice as its planner reads it.</summary>
internal sealed class AdviceTables(Plan given, Advice advice)
{
    private readonly PlanUnits units = given.Units;

    public string Baseline
    {
        get
        {
            string before = units.Money(given.Report.Cost.Total);
            string after = units.Money(CostOf(advice.Report));
            string late = $"{Reading.Counted(Late(advice.Report), "order")} late";
            return before == after
                ? $"The plan costs {before}, with {late}."
                : $"The plan costs {before}. Solving again with no measure gives {after}, with {late}; "
                    + "savings count from there.";
        }
    }

    public string Verdict =>
        advice.Measures switch
        {
            [] => "There is nothing to test: no costly order waits for closed hours, a person or a tool.",
            [var best, ..] when Saving(best) == 0 => "None of these measures saves anything.",
            _ => "Each is tested alone, and its own price is not counted. Savings do not add up.",
        };

    public Listing Measures() =>
        new(
            "Advice",
            ["Measure", "Saves", "Cost", "Orders late"],
            [
                .. advice.Measures.Select(measure =>
                    (object?[])
                        [
                            Name(measure),
                            Saving(measure),
                            units.Round(CostOf(measure.Saving > 0 ? measure.Report : advice.Report)),
                            (decimal)Late(measure.Saving > 0 ? measure.Report : advice.Report),
                        ]
                ),
            ]
        )
        {
            Caption = $"{Baseline} {Verdict}",
        };

    private static int Late(CheckReport report) => report.Jobs.Count(job => job.Lateness > 0);

    private decimal CostOf(CheckReport report) => TableOrigin.Reprice(advice.Problem, report).Cost.Total;

    private decimal Saving(Measure measure) =>
        Math.Max(0, units.Round(CostOf(advice.Report)) - units.Round(CostOf(measure.Report)));

    private string Name(Measure measure)
    {
        if (measure.Shift is not { } shift)
        {
            Resource resource = advice.Problem.Resources.First(one => one.Id == measure.Resources[0]);
            return resource is { IsKept: false, Capacity: 1 }
                ? $"One more like {resource.Id}"
                : $"One more {resource.Id}";
        }

        string who = string.Join(
            " with ",
            new[] { measure.Machine, PlanCrews.Join(measure.Resources) }.OfType<string>()
        );
        if (units.Clock is not { } clock)
            return $"Overtime for {who}, {units.Start(shift.Start)} to {units.End(shift.End)}";
        string day = clock.StartOf(shift.Start).ToString("ddd", CultureInfo.InvariantCulture);
        string end =
            shift.End - shift.Start < 24 * units.TicksPerUnit
                ? clock.EndOf(shift.End).ToString("HH:mm", CultureInfo.InvariantCulture)
                : units.End(shift.End);
        return $"Overtime for {who}, {day} {units.Start(shift.Start)} to {end}";
    }
}
