using Punctual.Checking;
using Punctual.Planning.Booking;

namespace Punctual.Planning;

/// <summary>Finds a promise's offers: first in the plan's gaps, and from there by solving again.</summary>
internal sealed class PromiseSearch
{
    // The last search leaves this much of what is left for checking its answer.
    private const double LastShare = 0.85;

    private readonly Standing standing;
    private readonly Problem today;
    private readonly Schedule plan;
    private readonly CheckReport planned;
    private readonly HashSet<string> jobs;
    private readonly Trials trials;

    public PromiseSearch(Standing standing, HashSet<string> jobs, Trials trials)
    {
        (today, plan) = standing;
        if (jobs.Count == 0)
            throw new InvalidOptionsException("a promise needs a new job");
        if (jobs.Except(today.Jobs.Select(job => job.Id)).FirstOrDefault() is { } unknown)
        {
            throw new InvalidOptionsException(
                $"there is no job '{unknown}'{Spelling.Hint(unknown, today.Jobs.Select(job => job.Id))}"
            );
        }

        if (plan.Operations.FirstOrDefault(row => jobs.Contains(row.Job)) is { } row)
            throw new InvalidOptionsException($"'{row.Job}' is in the plan already");
        this.standing = standing;
        this.jobs = jobs;
        this.trials = trials;

        planned = ValidPlan.Check(today, plan, jobs);
    }

    private Remainder? Left => today.Past is { } past ? Remainder.Of(today, past) : null;

    public Promise Run(long? wanted)
    {
        if (Shortages() is [_, ..] shortages)
            return new(today) { Shortages = Lists.Frozen(shortages) };

        Schedule? filled = Filled();
        Offer? inGaps = Priced(filled);
        var goal = new PromiseGoal(today, plan, planned, jobs);
        double share = wanted is null ? LastShare : 0.5;
        Offer? found = Priced(trials.Solve(goal.EndBy(null, mayDelay: false), filled ?? plan, share, plan));
        Offer? earliest = Best([inGaps, found], date: long.MinValue);
        return new(today)
        {
            InGaps = inGaps,
            Earliest = earliest,
            Wanted = wanted is { } date ? Meet(date, goal, [inGaps, earliest], filled ?? plan) : null,
        };
    }

    private static Offer? Best(Offer?[] offers, long date) =>
        offers.OfType<Offer>().MinBy(offer => (Math.Max(date, offer.End), offer.Report.Cost.Total, offer.MovedCount));

    private Schedule? Filled()
    {
        if (Left is not { } left)
            return GapInsertion.Into(today, plan, planned, jobs, 0);
        var rest = new Schedule(left.Rest(plan.Operations));
        Schedule? filled = GapInsertion.Into(left.Literal, rest, Checker.Check(left.Literal, rest), jobs, standing.Now);
        return filled is null ? null : new(left.Join(filled.Operations));
    }

    private Offer? Meet(long date, PromiseGoal goal, Offer?[] known, Schedule fallback)
    {
        Offer? start = Best(known, date);
        bool mayDelay = start is null || start.End > date;
        Offer? found = Priced(trials.Solve(goal.EndBy(date, mayDelay), start?.Schedule ?? fallback, LastShare, plan));
        return Best([start, found], date);
    }

    private MaterialAmount[] Shortages()
    {
        Problem rest = Left?.Literal ?? today;
        var left = rest.Materials.ToDictionary(one => one.Id, one => one.Stock + one.Arrivals.Sum(lot => lot.Amount));
        HashSet<string> running = [.. planned.Jobs.Select(job => job.Job), .. jobs];
        foreach (Operation step in rest.Jobs.Where(job => running.Contains(job.Id)).SelectMany(job => job.Operations))
        {
            foreach ((string material, decimal amount) in step.Uses)
                left[material] -= amount;
            foreach ((string material, decimal amount) in step.Makes)
                left[material] += amount;
        }

        return
        [
            .. left.Where(one => one.Value < 0).Select(one => new MaterialAmount(one.Key, Pricing.Trim(-one.Value))),
        ];
    }

    // Null if there is no schedule, or it misses a deadline.
    private Offer? Priced(Schedule? schedule)
    {
        if (schedule is null || Checker.Check(today, schedule) is not { IsValid: true } report)
            return null;
        JobOutcome[] own = [.. report.Jobs.Where(job => jobs.Contains(job.Job))];
        decimal declined = today.Jobs.Where(job => jobs.Contains(job.Id)).Sum(job => job.RejectionCost ?? 0);
        var before = planned.Jobs.ToDictionary(job => job.Job);
        IEnumerable<Delay> delays = report
            .Jobs.Where(job => job.End > before.GetValueOrDefault(job.Job)?.End)
            .Select(job => new Delay(before[job.Job], job))
            .OrderByDescending(delay => delay.After.Cost.Total - delay.Before.Cost.Total);
        var rows = schedule.Operations.ToDictionary(row => (row.Job, row.Index));
        return new(standing.Priced(schedule, report), report)
        {
            End = own.Max(job => job.End),
            ExtraCost = Pricing.Trim(
                report.Cost.Total - own.Sum(job => job.Cost.Total) - planned.Cost.Total + declined
            ),
            MovedCount = plan.Operations.Count(row => !Replan.IsSame(row, rows[(row.Job, row.Index)])),
            Delays = Lists.Frozen(delays),
        };
    }
}
