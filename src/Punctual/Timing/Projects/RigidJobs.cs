using System.Runtime.CompilerServices;
using Punctual.Collections;
using Punctual.Shops;

namespace Punctual.Timing;

/// <summary>Jobs in which no step may wait, as rigid shapes, with time running one way.</summary>
internal sealed class RigidJobs
{
    // By two jobs: the distances from the first's start to the second's at which they clash, and then a last at never.
    private readonly UncheckedArray<Period> clashes;
    private readonly UncheckedArray<int> firstClashes;
    private readonly int jobs;

    public RigidJobs(Project project, long[] offsets, bool isReversed)
    {
        Shop shop = project.Shop;
        jobs = shop.JobCount;
        IsReversed = isReversed;
        Length = [.. shop.Jobs.Select(job => offsets[shop.LastOf(job)])];
        MeanLength = Length.Average();
        Period RunOf(int v) =>
            isReversed
                ? new(Length[shop.Job[v]] - offsets[v], Length[shop.Job[v]] - offsets[v] + shop.Duration[v])
                : new(offsets[v] - shop.Duration[v], offsets[v]);
        Project way = isReversed ? project.Reversed : project;
        Release = [.. shop.Jobs.Select(job => shop.Route(job).Max(v => way.Release[v] - RunOf(v).Start))];
        Tail = [.. shop.Jobs.Select(job => shop.Route(job).Max(v => RunOf(v).End + way.Tail[v]))];
        LastUse = new long[jobs * project.Capacity.Length];
        ILookup<int, Period>[] uses =
        [
            .. shop.Jobs.Select(job =>
                shop.Route(job)
                    .SelectMany(v => project.Ways[v][0].Claims, (v, claim) => (claim.Resource, Run: RunOf(v)))
                    .ToLookup(use => use.Resource, use => use.Run)
            ),
        ];
        var all = new List<Period>();
        firstClashes = new(jobs * jobs);
        foreach (int job in shop.Jobs)
        {
            foreach (IGrouping<int, Period> runs in uses[job])
                LastUse[(job * project.Capacity.Length) + runs.Key] = runs.Max(run => run.End);
            foreach (int other in shop.Jobs)
            {
                firstClashes[(job * jobs) + other] = all.Count;
                all.AddRange(
                    Periods.Merged(
                        uses[job]
                            .SelectMany(runs =>
                                runs.SelectMany(
                                    _ => uses[other][runs.Key],
                                    (a, b) => new Period(a.Start - b.End + 1, a.End - b.Start)
                                )
                            )
                    )
                );
                all.Add(new(Stretch.Never, 2 * Stretch.Never));
            }
        }

        clashes = new([.. all]);
    }

    public bool IsReversed { get; }

    public double MeanLength { get; }

    public long[] Length { get; }

    public long[] Release { get; }

    /// <summary>From the start.</summary>
    public long[] Tail { get; }

    /// <summary>By job and resource, from the start.</summary>
    public long[] LastUse { get; }

    /// <summary>The first start from a time on that clashes with none of some jobs, and the next that does.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (long Start, long Clash) FirstFit(int job, long start, ReadOnlySpan<(int Job, long Start)> placed)
    {
        long clash = Stretch.Never;
        for (int i = 0, passed = 0; passed < placed.Length; passed++, i = i + 1 == placed.Length ? 0 : i + 1)
        {
            int k = firstClashes[(placed[i].Job * jobs) + job];
            while (clashes[k].End <= start - placed[i].Start)
                k++;
            if (clashes[k].Start <= start - placed[i].Start)
            {
                start = placed[i].Start + clashes[k++].End;
                clash = Stretch.Never;
                passed = 0;
            }

            clash = Math.Min(clash, placed[i].Start + clashes[k].Start);
        }

        return (start, clash);
    }
}
