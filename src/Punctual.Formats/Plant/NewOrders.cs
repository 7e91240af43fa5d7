namespace Punctual.Formats;

/// <summary>Finds the jobs of the order that a promise is for. Tables may split one into lots and branches.</summary>
internal static class NewOrders
{
    public static Job[] JobsOf(Problem problem, string order)
    {
        Job[] jobs = [.. problem.Jobs.Where(job => Lots.IsPartOf(job, order))];
        return jobs.Length > 0
            ? jobs
            : throw new InvalidOptionsException(
                $"there is no order '{order}'{Spelling.Hint(order, problem.Jobs.Select(job => job.Id))}"
            );
    }

    public static string OnlyUnplanned(Problem problem, Schedule plan)
    {
        HashSet<string> planned = [.. plan.Operations.Select(row => row.Job)];
        Job[] absent = [.. problem.Jobs.Where(job => !planned.Contains(job.Id))];

        // An order that may be declined is more likely declined than new.
        Job[] jobs = absent.Any(job => job.RejectionCost is null)
            ? Array.FindAll(absent, job => job.RejectionCost is null)
            : absent;

        // A name such as 2027/14 only looks like a lot if others of its kind are planned.
        HashSet<string> begun = [.. problem.Jobs.Except(absent).Select(Lots.OrderOf)];
        return jobs.Select(job => begun.Contains(Lots.OrderOf(job)) ? job.Id : Lots.OrderOf(job))
            .Distinct()
            .ToArray() switch
        {
            [var only] => only,
            [] => throw new InvalidOptionsException(
                "every order is in the plan; describe a new one with --product and --quantity, or --like"
            ),
            var several => throw new InvalidOptionsException(
                $"the plan lacks {Reading.List(several)}; plan all but one of them first, with 'punctual solve --from'"
            ),
        };
    }

    /// <summary>The problem with a copy of an order, which has no dates and waits for no other order.</summary>
    public static Problem Repeat(Problem problem, string model, string name)
    {
        if (problem.Jobs.Any(job => Lots.IsPartOf(job, name)))
        {
            throw new InvalidOptionsException(
                $"there is an order '{name}' already; --order gives the new one another name"
            );
        }

        var ids = JobsOf(problem, model).ToDictionary(job => job.Id, job => name + job.Id[model.Length..]);
        string[] Own(IEnumerable<string> awaited) => [.. awaited.Where(ids.ContainsKey).Select(id => ids[id])];

        // Outside work with hours has a machine for each order.
        Dictionary<string, string> places = OutsideWork.PlacesIn(problem);
        List<Machine> machines = [.. problem.Machines];
        Alternative Way(Alternative way, string job)
        {
            if (!places.TryGetValue(way.Machine, out string? place))
                return way;
            Machine old = machines.Find(machine => machine.Id == way.Machine)!;
            string id = $"{place} ({ids[job]}{way.Machine[(place.Length + 2 + job.Length)..]}";
            machines.Add(new(id) { Breaks = old.Breaks, Downtime = old.Downtime });
            return way with { Machine = id };
        }

        Operation Step(Operation step, string job) =>
            step.WithAlternatives([.. step.Alternatives.Select(way => Way(way, job))]) with
            {
                Release = 0,
                Deadline = null,
                Due = null,
                Earliness = 0,
                Tardiness = 0,
                Penalties = [],
                After = Own(step.After),
            };
        Job Copy(Job job) =>
            new(ids[job.Id], job.Operations.Select(step => Step(step, job.Id)))
            {
                Product = job.Product,
                Quantity = job.Quantity,
                After = Own(job.After),
            };
        Job[] copies = [.. JobsOf(problem, model).Select(Copy)];
        return Valid(() => problem.With(machines.DistinctBy(machine => machine.Id), [.. problem.Jobs, .. copies]));
    }

    public static Problem Without(Problem problem, Job[] jobs) =>
        Valid(() => problem.With(problem.Machines, problem.Jobs.Except(jobs)));

    private static Problem Valid(Func<Problem> build)
    {
        try
        {
            return build();
        }
        catch (InvalidProblemException fault)
        {
            throw new InvalidOptionsException($"the new order cannot be planned apart from the others: {fault.Reason}");
        }
    }
}
