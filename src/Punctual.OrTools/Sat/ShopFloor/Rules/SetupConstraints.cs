using Google.OrTools.Sat;

namespace Punctual.OrTools.ShopFloor;

/// <summary>A machine's order is a circuit through its initial state, so only neighbours have setups.</summary>
internal static class SetupConstraints
{
    public static bool Apply(Machine machine) => machine.Setups.Any(setup => setup.Time > 0 || setup.Cost > 0);

    public static void Add(ShopModel model, Machine machine, Mode[] modes)
    {
        var setups = machine.Setups.ToDictionary(setup => (setup.From, setup.To));
        (Step Step, BoolVar Runs)[] visits =
        [
            .. modes
                .GroupBy(mode => (Step)mode.Activity, mode => mode.Leads)
                .Select(visit => (visit.Key, model.AnyOf([.. visit]))),
        ];

        // Node 0 is the initial state, and node k + 1 the visit k.
        CircuitConstraint circuit = model.Sat.AddCircuit();
        BoolVar isUnused = model.Literal();
        circuit.AddArc(0, 0, isUnused);
        foreach ((int k, (Step step, BoolVar runs)) in visits.Index())
        {
            model.Stopped.ThrowIfCancellationRequested();
            circuit.AddArc(k + 1, k + 1, runs.Not());
            circuit.AddArc(k + 1, 0, model.Literal());
            model.Sat.AddImplication(runs, isUnused.Not());

            var entries = new List<SetupEntry>();
            for (int from = 0; from <= visits.Length; from++)
            {
                Step? previous = from == 0 ? null : visits[from - 1].Step;
                if (previous is not null && !MayFollow(previous, step))
                    continue;
                string? family = previous is null ? machine.InitialFamily : previous.Operation.Family;
                Setup? setup = setups.GetValueOrDefault((family, step.Operation.Family));
                var entry = new SetupEntry(model.Literal(), previous?.End ?? LinearExpr.Constant(0), setup?.Time ?? 0);
                circuit.AddArc(from, k + 1, entry.IsTaken);
                model.Charge(setup?.Cost ?? 0, entry.IsTaken);
                model.Require(step.Start >= entry.Free + entry.Time, entry.IsTaken);
                entries.Add(entry);
            }

            SetupTimeConstraints.Add(
                model,
                machine,
                step,
                entries.Where(entry => entry.Time > 0).ToLookup(entry => entry.Time)
            );
        }
    }

    private static bool MayFollow(Step previous, Step step) =>
        previous.Window.Start < step.Window.End && (previous.Job.Id != step.Job.Id || previous.Index < step.Index);
}

/// <summary>An arc into an operation.</summary>
/// <param name="IsTaken">Whether the two are neighbours.</param>
/// <param name="Free">When the earlier one ends.</param>
/// <param name="Time">The ticks of setup between them.</param>
internal sealed record SetupEntry(BoolVar IsTaken, LinearExpr Free, long Time);
