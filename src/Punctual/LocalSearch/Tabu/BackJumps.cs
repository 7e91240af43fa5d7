using Punctual.Moves;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.LocalSearch;

/// <summary>
/// Nowicki and Smutnicki's TSAB. The last few best schedules are kept with their tabu lists. When the search stalls,
/// it goes back to the latest of them and leaves by a move that it has not tried.
/// </summary>
internal sealed class BackJumps(PathOrders orders, TabuSearch search)
{
    // A ring, with the latest at `top`.
    private readonly Point[] points =
    [
        .. Enumerable.Range(0, Tuning.Tabu.JumpPoints).Select(_ => new Point(new(orders.Shop))),
    ];
    private int top;
    private int count;

    /// <summary>Searches from the loaded orders until no point is left to go back to, or the budget ends.</summary>
    public void Run(Func<bool> proceed)
    {
        search.Begin();
        count = 0;
        Keep();
        while (count > 0 && proceed())
        {
            Point point = points[top];
            orders.CopyFrom(point.Orders);
            search.Tabu.CopyFrom(point.Tabu);
            search.Steps = point.Steps;
            if (search.Step(point.Tried.AsSpan(0, point.TriedCount)) && point.TriedCount < point.Tried.Length)
            {
                point.Tried[point.TriedCount++] = search.LastMove;
                Walk();
            }
            else
            {
                top = (top + Tuning.Tabu.JumpPoints - 1) % Tuning.Tabu.JumpPoints;
                count -= 1;
            }
        }

        search.BestOfRun.HandIn();
    }

    // Until there is a new best schedule, which becomes the latest point, or patience ends.
    private void Walk()
    {
        for (int stalled = 0; !search.BestOfRun.Note(); stalled++)
        {
            if (stalled == Tuning.Tabu.StepsBeforeJump || !search.Step([]))
                return;
        }

        Keep();
    }

    private void Keep()
    {
        top = (top + 1) % Tuning.Tabu.JumpPoints;
        count = Math.Min(Tuning.Tabu.JumpPoints, count + 1);
        Point point = points[top];
        point.Orders.CopyFrom(orders);
        point.Tabu.CopyFrom(search.Tabu);
        point.Steps = search.Steps;
        point.TriedCount = 0;
    }

    private sealed class Point(PathOrders orders)
    {
        public PathOrders Orders => orders;

        public TabuList Tabu { get; } = new();

        public BlockMove[] Tried { get; } = new BlockMove[Tuning.Tabu.MovesPerJump];

        public int TriedCount { get; set; }

        public long Steps { get; set; }
    }
}
