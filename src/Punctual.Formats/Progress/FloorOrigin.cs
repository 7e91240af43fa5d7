using System.Runtime.CompilerServices;

namespace Punctual.Formats;

/// <summary>
/// What a problem's tables know beyond it that reports from the floor need: the times per unit, the orders behind lots
/// and branches, the way that they write dates and numbers, and any table of progress among them.
/// </summary>
internal sealed class FloorOrigin(Reading reading, List<OrderEntry> jobs, Sheet[] sheets)
{
    private static readonly ConditionalWeakTable<Problem, FloorOrigin> Known = [];

    public string Path => reading.Path;

    public Sheet[] Sheets => sheets;

    private Dictionary<string, OrderEntry> Entries => field ??= jobs.ToDictionary(job => job.Id);

    /// <summary>Null unless the problem was read from tables.</summary>
    public static FloorOrigin? Of(Problem problem) =>
        Known.TryGetValue(problem, out FloorOrigin? origin) ? origin : null;

    /// <summary>Starts to read a plan or a table of progress, with the settings of the problem's tables.</summary>
    public static Reading NewReading(string path, Problem problem, ReadOptions options)
    {
        var reading = new Reading(path, options);
        if (TableOrigin.Of(problem)?.Dates is <= DateStyle.Ymd and var order)
            reading.Settings.Add([new("dates", $"{order}")], (_, fault) => throw new InvalidOperationException(fault));
        Of(problem)?.Lend(reading);
        return reading;
    }

    public void Attach(Problem problem) => Known.AddOrUpdate(problem, this);

    /// <summary>The order of which a job is a lot or a branch.</summary>
    public string OrderOf(string job) => Entries.GetValueOrDefault(job)?.Order ?? job;

    /// <summary>The jobs of its own order that a job waits for.</summary>
    public string[] BranchesBefore(string job) => Entries.GetValueOrDefault(job)?.AfterBranches ?? [];

    /// <summary>The pieces that a step starts, if the order has a quantity.</summary>
    public decimal? Quantity(string job, int index) =>
        Entries.GetValueOrDefault(job)?.Quantity is null ? null : Entries[job].Steps[index].Quantity;

    /// <summary>The seconds for the pieces that are left, or null if the step's time does not depend on them.</summary>
    public decimal? SecondsForRest(string job, int index, string machine, decimal done)
    {
        // A copy of an order has no rows of its own.
        if (Entries.GetValueOrDefault(job)?.Steps[index] is not { } step)
            return null;
        Way way = step.Ways.Find(one => one.Machine == machine) ?? step.Ways[0];
        decimal left = Math.Max(0, step.Quantity - done);
        return left == 0 && step.Quantity > 0 ? 0
            : way.NeedsQuantity
                ? way.Terms.Where(term => term.Pieces is not null).Sum(term => term.For(left)) / way.Efficiency
            : null;
    }

    private void Lend(Reading other)
    {
        other.NamedUnit = reading.NamedUnit;
        other.WorkingSeconds = reading.WorkingSeconds;
        if (reading.Settings.DecimalMark is { } mark)
            other.Settings.Add([new("decimal", mark == '.' ? "point" : "comma")], (_, _) => { });
    }
}
