namespace Punctual.OrTools.ShopFloor;

/// <summary>A machine runs one operation or batch at a time.</summary>
internal static class MachineConstraints
{
    public static void Add(ShopModel model)
    {
        ILookup<string, Mode> lines = model
            .Steps.SelectMany(step => step.Modes)
            .Where(mode => mode.Work > 0)
            .ToLookup(mode => mode.Machine);
        foreach (Machine machine in model.Problem.Machines.Where(machine => lines.Contains(machine.Id)))
        {
            Mode[] modes = [.. lines[machine.Id]];
            if (machine.BatchCapacity is not null)
                BatchConstraints.Add(model, machine, modes);
            if (SetupConstraints.Apply(machine))
                SetupConstraints.Add(model, machine, modes);
            model.Sat.AddNoOverlap(modes.Select(mode => mode.Turn));
        }
    }
}
