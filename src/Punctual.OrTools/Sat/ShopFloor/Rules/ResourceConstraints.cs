using Google.OrTools.Sat;

namespace Punctual.OrTools.ShopFloor;

/// <summary>
/// No resource is overloaded. Work holds a person only while it does not pause, but an interval runs from its start to
/// its end. So users are grouped by their hours, and each set of hours that are ever open together gets a cumulative
/// constraint of its own users, which binds only in the ticks when all of the set are open.
/// </summary>
internal sealed class ResourceConstraints(ShopModel model, Resource resource)
{
    private readonly long horizon = model.Windows.Horizon;
    private readonly int highest = resource.Periods.Select(period => period.Capacity).Append(resource.Capacity).Max();

    public static void Add(ShopModel model)
    {
        IEnumerable<Mode> modes = model
            .Steps.SelectMany(step => step.Setups.Prepend(step))
            .SelectMany(work => work.Modes);
        ILookup<string, User> users = modes
            .Where(mode => mode.Work > 0)
            .SelectMany(mode => Users(model, mode))
            .ToLookup(user => user.Resource);
        foreach (Resource resource in model.Problem.Resources.Where(resource => users.Contains(resource.Id)))
        {
            model.Stopped.ThrowIfCancellationRequested();
            new ResourceConstraints(model, resource).Add(users[resource.Id]);
        }
    }

    private static IEnumerable<User> Users(ShopModel model, Mode mode) =>
        mode
            .Needs.Zip(mode.Staff)
            .Where(pair => pair.First.Amount > 0)
            .SelectMany(pair =>
                pair.Second.Select(candidate => new User(
                    candidate.Key,
                    pair.First.Amount,
                    mode.Hours,
                    model.Interval(mode, candidate.Value)
                ))
            );

    private void Add(IEnumerable<User> users)
    {
        Shift[] shifts =
        [
            .. users
                .GroupBy(user => resource.IsKept ? WorkingTime.Always : user.Hours)
                .GroupBy(same => Lists.Frozen(same.Key.OpenSpans(0, horizon)))
                .Select(alike => new Shift(alike.First().Key, alike.Key, [.. alike.SelectMany(same => same)])),
        ];
        Stretch[] stretches = Stretches(shifts);
        IEnumerable<IReadOnlyList<int>> alone = Enumerable.Range(0, shifts.Length).Select(k => Lists.Frozen([k]));
        foreach (
            IReadOnlyList<int> open in stretches
                .Select(stretch => stretch.Open)
                .Union(alone)
                .Where(open => open.Count > 0)
        )
        {
            User[] members = [.. open.SelectMany(k => shifts[k].Users)];

            // Users of the same hours that overlap in a break also overlap in the open tick before it.
            long ceiling = open.Count == 1 ? highest : members.Sum(user => (long)user.Amount);
            Limit(
                members,
                ceiling,
                stretches.Where(stretch => stretch.Capacity < ceiling && open.All(stretch.Open.Contains))
            );
        }
    }

    private void Limit(User[] users, long ceiling, IEnumerable<Stretch> binding)
    {
        CumulativeConstraint load = model.Sat.AddCumulative(ceiling);
        foreach (User user in users)
            load.AddDemand(user.Span, user.Amount);
        foreach (IGrouping<int, Period> alike in binding.GroupBy(stretch => stretch.Capacity, stretch => stretch.Span))
        {
            foreach (Period span in Periods.Merged(alike))
                load.AddDemand(model.Interval(span), ceiling - alike.Key);
        }
    }

    // The horizon, cut wherever the capacity changes or some hours open or close.
    private Stretch[] Stretches(Shift[] shifts)
    {
        (Period Span, int Capacity)[] periods =
        [
            .. resource
                .Periods.SelectMany(period =>
                    Periods
                        .Occurrences(period.Start, period.End, period.Every, 0, horizon)
                        .Select(span => (Span: span, period.Capacity))
                )
                .OrderBy(period => period.Span.Start),
        ];
        long[] starts = Array.ConvertAll(periods, period => period.Span.Start);
        int Capacity(long tick) =>
            Periods.LastAtOrBefore(starts, tick) is >= 0 and var k && tick < periods[k].Span.End
                ? periods[k].Capacity
                : resource.Capacity;

        IEnumerable<Period> spans = shifts
            .SelectMany(shift => shift.Spans)
            .Concat(periods.Select(period => period.Span));
        long[] edges =
        [
            .. spans
                .SelectMany(span => (long[])[span.Start, span.End])
                .Select(edge => Math.Clamp(edge, 0, horizon))
                .Distinct()
                .Order(),
        ];
        return
        [
            .. edges.Zip(edges.Skip(1), (from, to) =>
                new Stretch(
                    new(from, to),
                    Capacity(from),
                    Lists.Frozen(Enumerable.Range(0, shifts.Length).Where(k => shifts[k].Hours.IsOpen(from)))
                )
            ),
        ];
    }

    private sealed record User(string Resource, int Amount, WorkingTime Hours, IntervalVar Span);

    private sealed record Shift(WorkingTime Hours, IReadOnlyList<Period> Spans, User[] Users);

    /// <summary>Ticks with one capacity, in which the same shifts are open.</summary>
    private sealed record Stretch(Period Span, int Capacity, IReadOnlyList<int> Open);
}
