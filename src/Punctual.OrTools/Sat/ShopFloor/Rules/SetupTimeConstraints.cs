using Google.OrTools.Sat;
using Google.OrTools.Util;

namespace Punctual.OrTools.ShopFloor;

/// <summary>A setup pauses over breaks, holds what it needs, and may have to avoid downtime.</summary>
internal static class SetupTimeConstraints
{
    /// <param name="model">The model.</param>
    /// <param name="machine">The machine.</param>
    /// <param name="step">The operation that the setup is for.</param>
    /// <param name="entries">The arcs into the operation, by the ticks of their setups.</param>
    public static void Add(ShopModel model, Machine machine, Step step, ILookup<long, SetupEntry> entries)
    {
        if (entries.Count == 0)
            return;
        if (machine.SetupNeeds.Count > 0 || (machine.SetupsAvoidDowntime && machine.Downtime.Count > 0))
        {
            AddActivity(model, machine, step, entries);
        }
        else if (machine.Breaks.Count > 0)
        {
            foreach (IGrouping<long, SetupEntry> alike in entries)
                AddLeads(model, model.Hours.Of(machine.Id), step, alike);
        }
    }

    private static void AddActivity(ShopModel model, Machine machine, Step step, ILookup<long, SetupEntry> entries)
    {
        var setup = new Activity(model, new(0, step.Window.End));
        IEnumerable<ModePlan> plans = entries.SelectMany(alike =>
            model
                .Staffing.Crews(machine.SetupNeeds)
                .Select(crew =>
                {
                    var timing = new StartClasses(model.Hours.Of(machine.Id, crew.Shifts), alike.Key)
                    {
                        Downtime = machine.SetupsAvoidDowntime ? machine.Downtime : [],
                    };
                    return new ModePlan(machine.Id, timing, machine.SetupNeeds, crew);
                })
        );
        BoolVar runs = model.Literal();
        BreakConstraints.AddModes(model, setup, plans, runs);
        model.Require(setup.End <= step.Start, runs);
        foreach (IGrouping<long, SetupEntry> alike in entries)
        {
            IEnumerable<BoolVar> modes = setup
                .Modes.Where(mode => mode.Work == alike.Key)
                .Select(mode => mode.IsChosen);
            model.Require(LinearExpr.Sum(modes) == LinearExpr.Sum(alike.Select(entry => entry.IsTaken)));
            foreach (SetupEntry entry in alike)
                model.Require(setup.Start >= entry.Free, entry.IsTaken);
        }

        step.Setups.Add(setup);
    }

    // A setup that needs nothing may as well run just before its operation. Its lead on the operation's start is then
    // its time and the breaks that it spans, which is one of a few values that the start decides.
    private static void AddLeads(ShopModel model, WorkingTime hours, Step step, IGrouping<long, SetupEntry> alike)
    {
        long time = alike.Key;
        var startsByLead = new Dictionary<long, List<long>>();
        long from = step.Window.Start;
        while (hours.NextOpen(from) is { } start && start < step.Window.End)
        {
            long begins = hours.LatestStart(start, time);
            from =
                start
                + Math.Min(
                    hours.NextClosed(start, step.Window.End) - start,
                    hours.NextClosed(begins, step.Window.End) - begins
                );
            if (start - begins == time)
                continue;
            startsByLead.TryAdd(start - begins, []);
            startsByLead[start - begins].AddRange([start, from - 1]);
        }

        if (startsByLead.Count == 0)
            return;
        IntVar lead = model.Sat.NewIntVarFromDomain(Domain.FromValues([time, .. startsByLead.Keys]), "");
        foreach ((long ticks, List<long> starts) in startsByLead)
        {
            BoolVar isLong = model.Literal();
            model.Require(lead >= ticks, isLong);
            model.Require(step.Start, Domain.FromFlatIntervals([.. starts]).Complement(), isLong.Not());
        }

        IntVar setupStart = model.Time(new(step.Window.Start - startsByLead.Keys.Max(), step.Window.End));
        model.Require(setupStart == step.Start - lead);
        foreach (SetupEntry entry in alike)
            model.Require(setupStart >= entry.Free, entry.IsTaken);
    }
}
