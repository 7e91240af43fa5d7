namespace Punctual.Planning;

/// <summary>
/// Splits the time from when a step is ready to when it lets the next one start, by what it goes to. Each cause takes
/// the time from where the one before left off until it lets go itself, so the parts add up.
/// </summary>
/// <param name="shop">The schedule.</param>
/// <param name="supplies">What it leaves of each resource and material.</param>
/// <param name="work">The step.</param>
/// <param name="time">When the job is ready for it.</param>
internal sealed class Delays(Occupancy shop, Supplies supplies, Work work, long time)
{
    private readonly ScheduledOperation row = work.Row;
    private readonly Operation step = work.Step;
    private readonly List<Hold> holds = [];
    private long machineClosed;
    private long crewClosed;
    private string? absent;

    /// <summary>The ticks of its own work that the next step waits for.</summary>
    public long OwnWork { get; private set; }

    /// <param name="ends">By job.</param>
    /// <param name="isLast">Whether it is its end that counts, and not its first transfer lot.</param>
    public List<Hold> Find(Dictionary<string, long> ends, bool isLast)
    {
        long ready = time;
        string[] awaited = work.Past is not null
            ? []
            : [.. row.Index == 0 ? work.Job.After.Union(step.After) : step.After];
        if (awaited.Length > 0)
        {
            IEnumerable<string> last = awaited.Where(id => ends[id] > ready).OrderByDescending(id => ends[id]);
            Wait(awaited.Max(id => ends[id]), HoldKind.Precedence, null, last);
        }

        Wait(step.Release, work.IsFixed ? HoldKind.Pin : HoldKind.Release);
        if (work.Past is null && supplies.OfMaterial(work, time) is { } lack)
            Wait(lack.End, HoldKind.Material, lack.Subject, lack.Jobs);
        if (row.End > row.Start && time < row.Start)
            ForCapacity();
        ForOwnJob();

        long done = isLast ? row.End : work.Ready - step.MinWait;
        long worked = work.Hours.Between(row.Start, done);
        OwnWork = Math.Min(worked, work.Way?.Duration ?? worked);
        Closed(row.Start, done, work.Hours, Crew());
        Add(HoldKind.Batch, worked - OwnWork, row.Machine, Partners(longestFirst: true));
        Add(HoldKind.Break, machineClosed, row.Machine, []);
        Add(HoldKind.Break, crewClosed, absent, []);
        return holds;
    }

    private void ForCapacity()
    {
        // A night is not the fault of the work ahead.
        Opening();
        if (work.HoldsMachine)
        {
            ForMachine();
            IEnumerable<long> stops = shop.Machines[row.Machine].Downtime.Select(stop => stop.End);
            Wait(stops.Where(end => end <= row.Start).DefaultIfEmpty().Max(), HoldKind.Downtime, row.Machine);
        }

        if (supplies.OfCrew(work.Crew, time, row.Start, work.Hours) is { } lack)
            Queue(lack.End, HoldKind.Resource, lack.Subject, lack.Jobs, work.Hours, Crew());
        Opening();
    }

    private void ForMachine()
    {
        WorkingTime hours = shop.Hours.Of(row.Machine);
        long ready = time;
        long free = shop.Neighbours(work, -1).FirstOrDefault()?.Row.End ?? shop.Past?.Now ?? 0;
        IEnumerable<string> ahead = shop.Neighbours(work, -1)
            .TakeWhile(other => other.Row.End > ready)
            .Select(other => other.Job.Id);
        ScheduledSetup? setup = shop.Setup(work);
        bool hasBegun = setup?.Start < shop.Past?.Now;
        long changed = hasBegun ? setup!.End : hours.End(free, setup?.Setup.Time ?? 0)!.Value;
        Queue(changed, HoldKind.Machine, row.Machine, ahead, hours, []);
        if (hasBegun || setup is not { Operation.SetupResources: [_, ..] setters })
            return;

        // Beyond its own length, the setup waits for the hours of its crew, or for the crew itself.
        WorkingTime staffed = shop.HoursOf(setup);
        var crew = shop.Machines[row.Machine].SetupNeeds.Zip(setters);
        Shortage? lack = supplies.OfCrew(crew, free, setup.Start, staffed);
        long end = staffed.End(lack?.End ?? free, setup.Setup.Time)!.Value;
        string who = lack?.Subject ?? Absent(setters, free, end) ?? setters[0];
        Queue(end, HoldKind.SetupCrew, who, lack?.Jobs ?? [], hours, []);
    }

    private void ForOwnJob()
    {
        if (shop.Find(row.Job, row.Index - 1) is { Step.Transfer: { } share } feeder)
        {
            // Its last lot must not begin before the step before it has that ready.
            long fed = feeder.Row.End + feeder.Step.MinWait;
            long start = work.Hours.NextOpen(fed) is { } open
                ? work.Hours.LatestStart(open, work.Worked - work.Lot(share))
                : 0;
            Wait(start, HoldKind.Transfer, feeder.Row.Machine);
        }

        if (step.MaxWait is { } most && shop.Find(row.Job, row.Index + 1) is { } next)
        {
            long start = work.Hours.LatestStart(next.Row.Start - most - 1, work.Worked) + 1;
            IEnumerable<string> ahead = shop.Neighbours(next, -1)
                .TakeWhile(other => other.Row.End > time + work.Worked)
                .Select(other => other.Job.Id);
            Wait(work.Hours.NextOpen(start) ?? start, HoldKind.MaxWait, next.Row.Machine, ahead);
        }

        bool isShared = shop.Load(work).Length > 1;
        Wait(row.Start, isShared ? HoldKind.Batch : HoldKind.Slack, isShared ? row.Machine : null, Partners(false));
    }

    // Of a load's other members, those that came last or that take longest.
    private IEnumerable<string> Partners(bool longestFirst) =>
        shop.Load(work)
            .OrderByDescending(other =>
                longestFirst ? other.Way?.Duration : shop.Find(other.Job.Id, other.Row.Index - 1)?.Ready
            )
            .Select(other => other.Job.Id);

    private IEnumerable<string> Crew() => shop.Load(work).SelectMany(member => member.Row.Resources);

    // On to the first start that its hours allow.
    private void Opening()
    {
        long needed = step.IsPausable ? 1 : row.End - row.Start;
        long start = work
            .Hours.OpenSpans(time, row.End)
            .Where(shift => shift.End - shift.Start >= needed)
            .Select(shift => Math.Min(shift.Start, row.Start))
            .FirstOrDefault(row.Start);
        long tooShort = Closed(time, start, work.Hours, Crew());
        if (absent is not null && shop.Hours.Of(row.Machine).NextClosed(time, start) == start)
            crewClosed += tooShort;
        else
            machineClosed += tooShort;
        time = start;
    }

    // Books the closed ticks between two times, and returns the open ones.
    private long Closed(long from, long to, WorkingTime hours, IEnumerable<string> crew)
    {
        long open = hours.Between(from, to);
        long machineOpen = shop.Hours.Of(row.Machine).Between(from, to);
        machineClosed += to - from - machineOpen;
        crewClosed += machineOpen - open;
        if (machineOpen > open)
            absent ??= Absent(crew, from, to);
        return open;
    }

    private string? Absent(IEnumerable<string> crew, long from, long to) =>
        crew.MinBy(id => shop.Hours.Of(row.Machine, id).Between(from, to));

    private void Wait(long until, HoldKind kind, string? subject = null, IEnumerable<string>? jobs = null)
    {
        long from = time;
        time = Math.Clamp(until, time, row.Start);
        Add(kind, time - from, subject, jobs ?? []);
    }

    private void Queue(
        long until,
        HoldKind kind,
        string subject,
        IEnumerable<string> jobs,
        WorkingTime hours,
        IEnumerable<string> crew
    )
    {
        long from = time;
        time = Math.Clamp(until, time, row.Start);
        Add(kind, Closed(from, time, hours, crew), subject, jobs);
    }

    private void Add(HoldKind kind, long ticks, string? subject, IEnumerable<string> jobs)
    {
        if (ticks <= 0)
            return;

        // Waiting for a load and staying in it are one loss.
        if (kind == HoldKind.Batch && holds is [.., { Kind: HoldKind.Batch } waited])
            holds[^1] = Hold.Of(kind, row, ticks + waited.Time, subject, waited.Jobs);
        else
            holds.Add(Hold.Of(kind, row, ticks, subject, jobs));
    }
}
