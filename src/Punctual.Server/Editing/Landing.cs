using Punctual.Checking;

namespace Punctual.Server;

/// <summary>Checks a move, and gives the row that it asks for.</summary>
internal static class Landing
{
    public static ScheduledOperation Of(Snapshot snapshot, Move move, WorkingTimes times)
    {
        ScheduledOperation row = snapshot.RequireSchedule().Operations.FirstOrDefault(move.Names)
            ?? throw RefusalException.Bad($"the plan has no operation {move.Index} of an order '{move.Job}'");
        Job job = snapshot.Problem.Jobs.First(job => job.Id == move.Job);
        Operation operation = job.Operations[move.Index];
        string name = job.NameOf(move.Index);
        if (snapshot.HasStarted(row, snapshot.Now ?? 0))
            throw RefusalException.Conflict($"{name} has started, so it stays where it is");
        if (move.Start > ProblemValidator.MaxTime || !snapshot.Units.CanShow(Math.Max(0, move.Start)))
            throw RefusalException.Bad($"tick {move.Start} is too far from the plan's start");

        string machine = move.Machine ?? row.Machine;
        Alternative[] ways = [.. operation.Alternatives.Where(way => way.Machine == machine)];
        if (ways.Length == 0)
        {
            throw RefusalException.Bad(
                $"{name} cannot run on '{machine}'; it needs {AlternativeRule.Machines(operation)}"
            );
        }

        IReadOnlyList<string> wanted = move.Resources ?? row.Resources;
        Alternative? staffed = Array.Find(ways, way => AlternativeRule.Meets(wanted, operation.NeedsOf(way)));
        if (staffed is null && move.Resources is not null)
            throw RefusalException.Bad($"{name} needs {AlternativeRule.Describe(operation.NeedsOf(ways[0]))}");

        long start = Math.Max(move.Start, snapshot.Now ?? 0);
        IReadOnlyList<string> crew = staffed is null
            ? Timeline.Crew(operation.NeedsOf(ways[0]), wanted, start, times)
            : wanted;
        bool isSameWay = machine == row.Machine && crew.SequenceEqual(row.Resources);
        Alternative way = (isSameWay ? WayOf(snapshot.Problem, operation, row, times) : null) ?? staffed ?? ways[0];
        way = Left(snapshot, row, way)!;
        WorkingTime hours = times.Of(machine, crew);
        start = (way.Duration == 0 ? start : hours.NextOpen(start)) ?? throw Nowhere(name);
        return row with
        {
            Machine = machine,
            Start = start,
            End = hours.End(start, way.Duration) ?? throw Nowhere(name),
            Resources = crew,
            SetupStart = null,
            SetupResources = [],
        };
    }

    /// <summary>The way that a row stands for. One whose length no longer fits any gets that of its machine.</summary>
    public static Alternative? WayOf(Problem problem, Operation operation, ScheduledOperation row, WorkingTimes times)
    {
        IReadOnlyList<Alternative> ways = operation.Alternatives;
        Alternative? first = null;
        for (int k = 0; k < ways.Count; k++)
        {
            if (ways[k].Machine != row.Machine || !AlternativeRule.Meets(row.Resources, operation.NeedsOf(ways[k])))
                continue;
            if (first is not null)
            {
                bool isBatch = problem.Machines.Any(one => one.Id == row.Machine && one.BatchCapacity is not null);
                return AlternativeRule.Chosen(operation, row, times.Of(row.Machine, row.Resources), isBatch) ?? first;
            }

            first = ways[k];
        }

        return first;
    }

    /// <summary>Of a paused step, only the rest is planned.</summary>
    public static Alternative? Left(Snapshot snapshot, ScheduledOperation row, Alternative? way) =>
        way is not null && snapshot.Schedule!.Past?.Find(row.Job, row.Index)?.Remaining is { } left
            ? way with
            {
                Duration = left,
            }
            : way;

    public static RefusalException Nowhere(string name) =>
        RefusalException.Bad($"from then on, {name} never finds the hours and the resources that it needs there");
}
