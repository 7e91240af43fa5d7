namespace Punctual.OrTools.ShopFloor;

/// <summary>A job or an operation starts after the jobs that it waits for, and needs them accepted.</summary>
internal static class PrecedenceConstraints
{
    public static void Add(ShopModel model)
    {
        var lastSteps = model.Routes.ToDictionary(route => route[0].Job.Id, route => route[^1]);
        foreach (Step step in model.Steps)
        {
            foreach (string id in step.Operation.After.Union(step.Index == 0 ? step.Job.After : []))
            {
                model.Require(step.Start >= lastSteps[id].Over, step.IsAccepted);
                if (lastSteps[id].Job.RejectionCost is not null)
                    model.Sat.AddImplication(step.IsAccepted, lastSteps[id].IsAccepted);
            }
        }
    }
}
