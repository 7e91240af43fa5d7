namespace Punctual.Formats;

/// <summary>
/// Makes the jobs of the orders: one for each lot, and within it one for each chain of a route that forks or merges.
/// </summary>
internal sealed class Lots(Batches batches, Reading reading)
{
    private const decimal LongestSeconds = 1e15m;
    private const int Places = 6;

    // The jobs with which each order ends.
    private readonly Dictionary<string, List<string>> ends = [];

    /// <summary>Systems that need a number write 0 for no limit.</summary>
    public static decimal? Largest(TableRow row) =>
        row.Table.Number(row.Row, Field.MaxLot) is > 0 and var size ? size : null;

    /// <summary>Whether a job is an order, or one of the lots and branches that are named after it.</summary>
    public static bool IsPartOf(Job job, string order) =>
        job.Id == order || (job.Id.StartsWith(order, StringComparison.Ordinal) && OrderOf(job) == order);

    /// <summary>A job's name without those of its branch and its lot.</summary>
    public static string OrderOf(Job job)
    {
        string branch = $" ({job.Operations[0].Step})";
        string lot = job.Id.EndsWith(branch, StringComparison.Ordinal) ? job.Id[..^branch.Length] : job.Id;
        int slash = lot.LastIndexOf('/');
        bool isLot =
            job.Quantity is not null
            && slash > 0
            && lot[(slash + 1)..] is [>= '1' and <= '9', ..] number
            && number.All(char.IsAsciiDigit);
        return isLot ? lot[..slash] : lot;
    }

    public List<OrderEntry> Jobs(List<OrderEntry> orders)
    {
        try
        {
            if (
                orders.Sum(order => LotCount(order) * order.Route!.Steps.Sum(step => step.Ways.Count))
                > ProblemValidator.MaxOperations
            )
            {
                throw new OverflowException();
            }
        }
        catch (OverflowException)
        {
            throw new FileException(reading.Path, null, ProblemValidator.TooManyOperations);
        }

        List<OrderEntry> jobs = [];
        foreach (OrderEntry order in orders)
        {
            ends[Header.Fold(order.Id)] = [];
            Check(order);
            try
            {
                jobs.AddRange(LotsOf(order).SelectMany(Chains));
            }
            catch (OverflowException)
            {
                order.Source.Fault(Field.Quantity, "a step of this order takes longer than any plan can");
            }
        }

        reading.Check();
        Describe(orders, jobs);

        // Whoever waits for an order waits for all the jobs that end it.
        IEnumerable<string> Ends(RouteStep waiting, string order)
        {
            if (!ends.TryGetValue(Header.Fold(order), out List<string>? last))
                waiting.Fault(Field.After, $"'{order}' is not among the orders");
            return last ?? [];
        }

        OrderStep Waiting(OrderStep step) =>
            step with
            {
                After = [.. step.Route.AfterOrders.SelectMany(order => Ends(step.Route, order)).Distinct()],
            };

        OrderStep[] Linked(OrderStep[] steps) =>
            Array.Exists(steps, step => step.Route.AfterOrders.Length > 0)
                ? [steps[0], .. steps[1..].Select(Waiting)]
                : steps;

        return jobs.ConvertAll(job =>
            job with
            {
                After =
                [
                    .. job.AfterBranches,
                    .. job.After.SelectMany(order => Ends(job.Steps[0].Route, order)).Distinct(),
                ],
                Steps = Linked(job.Steps),
            }
        );
    }

    private static decimal? SizeOf(OrderEntry order) =>
        order.Route!.Steps.Select(step => step.MaxLot).Append(order.MaxLot).Min();

    private static decimal LotCount(OrderEntry order) => Math.Max(1, Math.Ceiling(order.Quantity / SizeOf(order) ?? 1));

    private static IEnumerable<OrderEntry> LotsOf(OrderEntry order)
    {
        int count = (int)LotCount(order);
        if (count == 1)
            return [order];
        OrderEntry Lot(int k)
        {
            decimal size = SizeOf(order)!.Value;
            decimal quantity = Math.Min(size, order.Quantity!.Value - (k * size));
            return order with
            {
                Id = $"{order.Id}/{k + 1}",
                Quantity = quantity,
                Share = quantity / order.Quantity.Value,
            };
        }

        return Enumerable.Range(0, count).Select(Lot);
    }

    // Backwards from the good pieces that the order wants. Whole pieces stay whole.
    private static Dictionary<RouteStep, decimal>? Started(OrderEntry lot)
    {
        if (lot.Quantity is not { } wanted || !lot.Route!.Steps.Exists(step => step.Yield < 1))
            return null;
        bool isCounted =
            decimal.IsInteger(wanted)
            && lot.Source.Table.Columns.GetValueOrDefault(Field.Quantity)?.Header.Measure is null;
        var started = new Dictionary<RouteStep, decimal>();
        foreach (RouteStep step in Enumerable.Reverse(lot.Route.Steps))
        {
            decimal good = step.Next.Select(next => started[next]).DefaultIfEmpty(wanted).Max();
            decimal pieces = Math.Round(good / (step.Yield ?? 1), Places);
            started[step] = isCounted ? Math.Ceiling(pieces) : pieces;
        }

        return started;
    }

    // A list of machines speaks only of the steps that one of them can do.
    private OrderStep Take(OrderEntry lot, RouteStep step, decimal quantity)
    {
        bool Concerns(HashSet<string>? machines, List<Way> ways) =>
            machines is not null && ways.Exists(way => machines.Contains(way.Machine));
        List<Way> ways = Concerns(lot.Allowed, step.Ways)
            ? step.Ways.FindAll(way => lot.Allowed!.Contains(way.Machine))
            : step.Ways;
        ways = batches.Holding(lot, step, ways, quantity);
        HashSet<string>? preferred = Array.Find([lot.Preferred, step.Preferred], machines => Concerns(machines, ways));
        var taken = new OrderStep(step, quantity, ways, preferred);
        return ways.Exists(way => taken.Seconds(way) > LongestSeconds) ? throw new OverflowException() : taken;
    }

    private static void Check(OrderEntry order)
    {
        Route route = order.Route!;
        foreach (
            (Field field, HashSet<string>? machines) in new[]
            {
                (Field.Allowed, order.Allowed),
                (Field.Preferred, order.Preferred),
            }
        )
        {
            if (
                machines is not null
                && !route.Steps.Exists(step => step.Ways.Exists(way => machines.Contains(way.Machine)))
            )
            {
                order.Source.Fault(field, $"no step of this order can run on {Reading.List(machines)}");
            }
        }

        if (SizeOf(order) is not null && order.Quantity is null)
            order.Source.Fault(Field.Quantity, "there is a largest lot, so the order needs a quantity");
        bool isSplit = LotCount(order) > 1;
        if (order.RejectionCost is not null && (isSplit || route.Chains.Count > 1))
        {
            order.Source.Fault(
                Field.RejectionCost,
                "an order with several lots or branches cannot be left out as a whole"
            );
        }

        if (order is { LateFee: > 0, Due: not null } && isSplit)
            order.Source.Fault(Field.LateFee, "an order with several lots cannot have one fee; give it a rate");
        if (order.Due is not null && route.Steps.FindAll(step => step.Next.Count == 0) is [_, var second, ..] last)
        {
            string labels = Reading.List(last.Select(step => step.Label ?? ""));
            second
                .Rows[0]
                .Fault(Field.Step, $"no step waits for {labels}; a route with a due date must end in one step");
        }
    }

    private List<OrderEntry> Chains(OrderEntry lot)
    {
        Dictionary<RouteStep, decimal>? started = Started(lot);
        List<List<RouteStep>> chains = lot.Route!.Chains;
        string IdOf(List<RouteStep> chain) => chain == chains[^1] ? lot.Id : $"{lot.Id} ({chain[0].Label})";
        ILookup<RouteStep, string>? before =
            chains.Count == 1
                ? null
                : chains
                    .SelectMany(chain => chain[^1].Next.Select(next => (next, Id: IdOf(chain))))
                    .ToLookup(link => link.next, link => link.Id);
        OrderEntry Job(List<RouteStep> chain)
        {
            OrderEntry job = lot with
            {
                Id = IdOf(chain),
                After = [.. lot.After, .. chain[0].AfterOrders],
                Steps = [.. chain.Select(step => Take(lot, step, started?[step] ?? lot.Quantity ?? 0))],
            };
            if (before?.Contains(chain[0]) == true)
                job = job with { After = chain[0].AfterOrders, AfterBranches = [.. before[chain[0]]] };
            if (chain[^1].Next.Count > 0)
                return job with { Due = null, Deadline = null };
            ends[Header.Fold(lot.Order)].Add(job.Id);
            return job;
        }

        return chains.ConvertAll(Job);
    }

    private void Describe(List<OrderEntry> orders, List<OrderEntry> jobs)
    {
        OrderStep[] steps = [.. jobs.SelectMany(job => job.Steps)];
        if (orders.FindAll(order => LotCount(order) > 1) is [var split, ..] all)
        {
            string lots = $"split into lots such as '{split.Id}/1', which share its rates by their quantities";
            reading.Note($"{Reading.Counted(all.Count, "order")} above the largest lot: each is {lots}");
        }

        if (orders.Exists(order => order.Route!.Chains.Count > 1))
        {
            reading.Note("each branch of a route is planned under the order's name and its first step");
        }

        if (orders.Exists(order => order.Allowed is not null))
            reading.Note("an order's allowed machines limit the steps that one of them can do, and no other step");
        if (Array.Exists(steps, step => step.Preferred is not null))
        {
            string cost = PlanUnits.Text(reading.Settings.OtherMachineCost);
            reading.Note(
                $"an operation that is not on a preferred machine costs {cost}; --other-machine-cost sets that"
            );
        }

        bool HasPartCycle(OrderStep step) =>
            step.Ways.Exists(way =>
                way.Source.Table.Mapping.Cycles is null
                && Array.Exists(way.Terms, term => term.IsCycle && step.Quantity % term.Pieces != 0)
            );
        if (Array.Exists(steps, HasPartCycle))
        {
            reading.Note(
                "a partly filled cycle takes that part of its time; \"cycles\": \"whole\" in a mapping rounds up"
            );
        }
    }
}
