namespace Punctual.Shops;

/// <summary>Translates between a shop's schedules and the problem's rows.</summary>
internal static class ScheduleRows
{
    /// <summary>As a matched mode: the row fits none.</summary>
    public const int NoMode = Shop.Rejected - 1;

    /// <summary>The rows of the admitted jobs, in the problem's order.</summary>
    public static IEnumerable<ScheduledOperation> Rows(this ShopCompiler compiler, Draft times)
    {
        Shop shop = compiler.Shop;
        foreach (int v in shop.Jobs.OrderBy(compiler.NumberInProblem).SelectMany(shop.Route))
        {
            if (times.Modes[v] == Shop.Rejected || compiler.IsWait(v))
                continue;
            Alternative way = compiler.WaysOf(v)[times.Modes[v]];
            var row = new ScheduledOperation(
                compiler.JobOf(v).Id,
                compiler.IndexOf(v),
                way.Machine,
                times.Start(shop, v),
                times.Ends[v]
            );
            yield return compiler.Problem.Resources.Count == 0 ? row : Staffed(compiler, row, v, way, times);
        }
    }

    /// <summary>
    /// By step: its end and mode in a schedule. The mode is <see cref="Shop.Rejected"/> for a job that may be and has
    /// no rows.
    /// </summary>
    public static (long End, int Mode)?[] Match(this ShopCompiler compiler, Schedule schedule)
    {
        Shop shop = compiler.Shop;
        ScheduledOperation?[] rows = ByStep(compiler, schedule);
        (long, int)? Of(int v) =>
            !shop.IsRequired(shop.Job[v]) && rows[shop.JobStart[shop.Job[v]]] is null ? (0, Shop.Rejected)
            : rows[v] is { } row ? (row.End, ModeOf(compiler, v, row))
            : null;
        return [.. shop.Operations.Select(Of)];
    }

    /// <summary>A valid schedule as it stands.</summary>
    public static Draft AsPlanned(this ShopCompiler compiler, Schedule schedule)
    {
        Shop shop = compiler.Shop;
        (long End, int Mode)?[] planned = compiler.Match(schedule);
        long[] ends = new long[shop.Count];
        int[] modes = new int[shop.Count];
        for (int v = 0; v < shop.Count; v++)
        {
            (ends[v], modes[v]) = planned[v]
                ?? (Sequence.Latest(shop, ends, v, Math.Max(0, shop.Steps[v].Release)) + shop.Duration[v], 0);
        }

        return new(ends, modes) { Staffing = shop.Has(ShopRules.Floor) ? StaffOf(compiler, schedule, ends) : null };
    }

    private static ScheduledOperation?[] ByStep(ShopCompiler compiler, Schedule schedule)
    {
        var rows = schedule
            .Operations.DistinctBy(row => (row.Job, row.Index))
            .ToDictionary(row => (row.Job, row.Index));
        return
        [
            .. compiler.Shop.Operations.Select(v =>
                compiler.IsWait(v) ? null : rows.GetValueOrDefault((compiler.JobOf(v).Id, compiler.IndexOf(v)))
            ),
        ];
    }

    private static int ModeOf(ShopCompiler compiler, int v, ScheduledOperation row)
    {
        IReadOnlyList<Alternative> ways = compiler.WaysOf(v);
        (bool, bool, decimal) Misfit(int number)
        {
            Mode mode = compiler.Shop.Modes[v][number];
            IReadOnlyList<Need> needs = compiler.OperationOf(v).NeedsOf(ways[number]);
            bool isStaffed =
                needs.Count == row.Resources.Count
                && needs.Zip(row.Resources).All(p => p.First.AnyOf.Contains(p.Second));
            Calendar hours =
                isStaffed && needs.Count > 0 ? compiler.Shop.Calendars!.Of(row.Machine, row.Resources) : mode.Hours;
            bool lasts =
                compiler.Shop.IsOven(mode.Machine) ? row.End > row.Start
                : mode.Duration == 0 ? row.End == row.Start
                : hours.Between(row.Start, row.End) == mode.Duration;
            return (!isStaffed, !lasts, ways[number].Cost);
        }

        int[] onMachine = [.. Enumerable.Range(0, ways.Count).Where(number => ways[number].Machine == row.Machine)];
        return onMachine.Length switch
        {
            0 => NoMode,
            1 => onMachine[0],
            _ => onMachine.MinBy(Misfit),
        };
    }

    private static Staffing StaffOf(ShopCompiler compiler, Schedule schedule, long[] ends)
    {
        var staffing = new Staffing(compiler.Shop);
        void Copy(IReadOnlyList<string> ids, Span<int> staff)
        {
            for (int k = 0; k < Math.Min(ids.Count, staff.Length); k++)
                staff[k] = compiler.Floor.NumberOf(ids[k]);
        }

        foreach ((int v, ScheduledOperation? row) in ByStep(compiler, schedule).Index())
        {
            staffing.Starts[v] = row?.Start ?? (ends[v] - compiler.Shop.Duration[v]);
            Copy(row?.Resources ?? [], staffing.Of(v));
            if (row is not { SetupStart: { } start, SetupResources.Count: > 0 })
                continue;
            staffing.SetupStarts[v] = start;
            Copy(row.SetupResources, staffing.OfSetup(v));
        }

        return staffing;
    }

    // Work that takes no time holds nothing, but its row still names a resource for each need.
    private static ScheduledOperation Staffed(
        ShopCompiler compiler,
        ScheduledOperation row,
        int v,
        Alternative way,
        Draft times
    )
    {
        string[] Names(Span<int> staff, int count) =>
            Array.ConvertAll(staff[..count].ToArray(), resource => compiler.Problem.Resources[resource].Id);
        Mode mode = compiler.Shop.ModeOf(v, times.Modes);
        if (compiler.OperationOf(v).NeedsOf(way) is [_, ..] needs)
        {
            string[] names =
                mode.Needs.Length == 0
                    ? [.. needs.Select(need => need.AnyOf[0])]
                    : Names(times.Staffing!.Of(v), needs.Count);
            row = row with { Resources = names };
        }

        if (times.Staffing is not { } staffing || staffing.SetupStarts[v] == Staffing.NoSetup)
            return row;
        return row with
        {
            SetupStart = staffing.SetupStarts[v],
            SetupResources = Names(staffing.OfSetup(v), compiler.Shop.Machines[mode.Machine].SetupNeeds.Length),
        };
    }
}
