using Punctual.Collections;
using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Moves;

/// <summary>
/// Takes a few jobs that compete or depend on each other out of a <see cref="Timetable"/>, and books them again in a
/// random order. A job that may be rejected is, if it finds no place or costs more than its price.
/// </summary>
internal sealed class Rebooking(Timetable table, Rng random) : Move
{
    private const int None = Shop.None;
    private const int Sought = 40;

    private readonly Shop shop = table.Shop;
    private readonly RouteLoader loader = new(table, random);

    // Each with the end that it had, if any.
    private readonly UncheckedList<(int Job, long End)> jobs = new();
    private readonly bool[] isTaken = new bool[table.Shop.JobCount];

    // By resource, and then by material: the operations that may want it.
    private readonly Groups users = new(
        table.Shop.Resources.Length + table.Shop.Arrivals.Length,
        [.. table.Shop.Operations.SelectMany(v => Wanted(table.Shop, v), (v, subject) => (subject, v))]
    );

    public override bool Try(long limit)
    {
        Timetable.Checkpoint before = table.Save();
        loader.Finder.Noise = table.IsLenient
            ? Tuning.Timetables.RepairNoise * loader.Rates.MostNoise * random.Unit()
            : Math.Min(limit - table.Cost, loader.Rates.MostNoise);
        Ruin();
        bool isMade = Recreate(limit) && table.Cost <= limit && table.Close();
        foreach ((int job, _) in jobs.Span)
            isTaken[job] = false;
        if (!isMade)
            table.Undo(before);
        return isMade;
    }

    public override long SampleRise()
    {
        Timetable.Checkpoint before = table.Save();
        long cost = table.Cost;
        long rise = Try(cost + (long)(Tuning.Timetables.SampledRise * loader.Rates.MostNoise)) ? table.Cost - cost : 0;
        table.Undo(before);
        return rise;
    }

    private static IEnumerable<int> Wanted(Shop shop, int v)
    {
        IEnumerable<Demand> needs = shop.Modes[v]
            .SelectMany(mode =>
                mode.Machine == None ? mode.Needs : [.. mode.Needs, .. shop.Machines[mode.Machine].SetupNeeds]
            );
        Lot[] lots = shop.Steps[v].Stock is { } moves ? [.. moves.Uses, .. moves.Makes] : [];
        return needs
            .SelectMany(need => need.Resources)
            .Concat(lots.Select(lot => shop.Resources.Length + lot.Material))
            .Distinct();
    }

    private void Ruin()
    {
        jobs.Count = table.Stranded.Count = 0;
        int seed = Seed();
        long time = TimeOf(seed);
        Take(shop.Job[seed]);
        for (int tries = 1; tries < Tuning.Timetables.MostJobs && random.Chance(Tuning.Timetables.MoreJobs); tries++)
        {
            if (Rival(seed, time) is var rival and not None)
                Take(shop.Job[rival]);
            if (random.Chance(0.5))
                continue;
            int job = jobs[random.Below(jobs.Count)].Job;
            seed = random.Between(shop.JobStart[job], shop.LastOf(job));
            time = TimeOf(seed);
        }

        for (int i = 0; i < table.Stranded.Count; i++)
            Take(shop.Job[table.Stranded[i]]);
    }

    // A repair looks mostly at the jobs that are at fault.
    private int Seed()
    {
        int v = random.Below(shop.Count);
        if (!table.IsLenient || table.Overrun == 0 || random.Chance(Tuning.Timetables.RepairElsewhere))
            return v;
        while (table[v].Mode != Timetable.Lifted && !(table.IsBooked(v) && table[v].End > shop.Steps[v].Deadline))
            v = (v + 1) % shop.Count;
        table.Charge(shop.Count / 8);
        return random.Between(shop.JobStart[shop.Job[v]], v);
    }

    // Where it is, or somewhere on its way to where it wants to be. A lifted operation keeps its last times.
    private long TimeOf(int v)
    {
        long wanted = Math.Min(shop.LatestEnd[v], Math.Max(shop.EarliestEnd[v], Wish(v))) - (shop.Duration[v] / 2);
        long now = table[v].End == 0 ? wanted : (table[v].Start + table[v].End) / 2;
        return random.Chance(0.5) ? now : now + (long)(random.Unit() * (wanted - now));
    }

    private long Wish(int v)
    {
        int last = shop.LastOf(shop.Job[v]);
        long target = loader.TargetOf(last);
        return target == Stretch.Never || table.IsLenient || !shop.HasEarliness
            ? 0
            : target - shop.EarliestEnd[last] + shop.EarliestEnd[v];
    }

    private int Rival(int v, long time)
    {
        int job = shop.Job[v];
        ArraySegment<int> linked = random.Chance(0.5) ? shop.Links.Before[v] : shop.Links.After[shop.LastOf(job)];
        if (linked.Count > 0 && random.Chance(Tuning.Timetables.FollowLink))
            return linked[random.Below(linked.Count)];
        ref readonly Mode mode = ref shop.Modes[v][random.Below(shop.Modes[v].Length)];
        if (shop.Steps[v].Stock is { } moves && random.Chance(Tuning.Timetables.FollowLink))
        {
            Lot[] lots =
                moves.Makes.Length == 0 || (moves.Uses.Length > 0 && random.Chance(0.5)) ? moves.Uses : moves.Makes;
            return NearestUser(shop.Resources.Length + lots[random.Below(lots.Length)].Material, job, time);
        }

        Demand[] needs =
            mode.Needs.Length == 0 && mode.Machine != None ? shop.Machines[mode.Machine].SetupNeeds : mode.Needs;
        if (needs.Length > 0 && (mode.Machine == None || random.Chance(Tuning.Timetables.FollowLink)))
        {
            int[] resources = needs[random.Below(needs.Length)].Resources;
            return NearestUser(resources[random.Below(resources.Length)], job, time);
        }

        if (mode.Machine == None)
            return None;
        int index = table.IndexAfter(mode.Machine, time);
        int step = random.Chance(0.5) ? 1 : -1;
        index -= step < 0 && random.Chance(0.5) ? 1 : 0;
        while (random.Chance(Tuning.Moves.RivalFurther))
            index += step;
        ReadOnlySpan<Timetable.Bar> bars = table.BarsOn(mode.Machine);
        return bars.IsEmpty ? None : bars[Math.Clamp(index, 0, bars.Length - 1)].Operation;
    }

    // Of a random sample.
    private int NearestUser(int subject, int job, long time)
    {
        ArraySegment<int> all = users[subject];
        int nearest = None;
        long least = long.MaxValue;
        for (int left = Math.Min(Sought, 1 + (all.Count / 2)); left > 0; left--)
        {
            int v = all[random.Below(all.Count)];
            long distance = Math.Max(table[v].Start - time, time - table[v].End);
            if (distance < least && !isTaken[shop.Job[v]] && shop.Job[v] != job)
            {
                least = distance;
                nearest = v;
            }
        }

        table.Charge(Sought / 4);
        return nearest;
    }

    private void Take(int job)
    {
        if (isTaken[job])
            return;
        isTaken[job] = true;
        int last = shop.LastOf(job);
        jobs.Add((job, table.IsBooked(last) ? table[last].End : 0));
        if (table[last].Mode == Shop.Rejected)
            table.Admit(job);
        for (int v = shop.JobStart[job]; v <= last; v++)
        {
            if (table.IsBooked(v))
                table.Lift(v);
        }
    }

    private bool Recreate(long limit)
    {
        random.Shuffle(jobs.Span);
        if (random.Chance(Tuning.Timetables.InLinkOrder) && shop.Has(ShopRules.Precedence))
            jobs.Span.Sort();
        int allowed = table.IsLenient ? int.MaxValue : 0;
        for (int i = 0; i < jobs.Count; i++)
        {
            if (!Place(jobs[i].Job, jobs[i].End) && allowed == 0)
                return false;
            if (!table.IsLenient && shop.MaxTerms.Length == 0 && table.SumCost - loader.Rates.MostNoise > limit)
                return false;
        }

        return true;
    }

    private bool Place(int job, long oldEnd)
    {
        (bool mayRun, bool mayRest) = Freedom(job);
        Timetable.Checkpoint before = table.Save();
        long cost = table.SumCost;
        bool tries = mayRun && !(mayRest && (table.IsLenient || random.Chance(Tuning.Timetables.RejectAnyway)));
        if (tries && loader.Load(job, Aim(job, oldEnd)))
        {
            if (
                !mayRest
                || table.SumCost - cost <= shop.Rejection[job]
                || random.Chance(Tuning.Timetables.RejectAnyway)
            )
            {
                return true;
            }
            table.Undo(before);
        }

        if (mayRest)
            table.Reject(job);
        return mayRest;
    }

    // A job runs only if those that it waits for do.
    private (bool MayRun, bool MayRest) Freedom(int job)
    {
        bool mayRun = true;
        bool mayRest = !shop.IsRequired(job);
        for (int v = shop.JobStart[job]; v <= shop.LastOf(job); v++)
        {
            foreach (int before in shop.Links.Before[v])
                mayRun &= table[before].Mode != Shop.Rejected;
        }

        foreach (int after in shop.Links.After[shop.LastOf(job)])
            mayRest &= !table.IsBooked(after);
        return (mayRun, mayRest);
    }

    // One that was later than it likes may have to stay so, and any may give way.
    private long Aim(int job, long oldEnd)
    {
        long aim = loader.TargetOf(shop.LastOf(job));
        if (aim == Stretch.Never)
            return random.Chance(0.5) && oldEnd > 0 ? oldEnd : aim;
        if (random.Chance(Tuning.Passes.GiveWay))
            aim += (long)(Tuning.Passes.GiveWayBy * loader.Rates.MeanSpan * random.Exponential());
        return aim;
    }
}
