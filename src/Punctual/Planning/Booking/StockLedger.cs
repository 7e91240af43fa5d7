using Punctual.Checking;

namespace Punctual.Planning.Booking;

/// <summary>What the operations booked so far leave of each material.</summary>
internal sealed class StockLedger(Problem problem)
{
    // By material: the change of its stock at each time.
    private readonly Dictionary<string, SortedList<long, decimal>> changes = problem.Materials.ToDictionary(
        material => material.Id,
        material => new SortedList<long, decimal>(
            material
                .Arrivals.Append(new(long.MinValue, material.Stock))
                .GroupBy(arrival => arrival.Time, arrival => arrival.Amount)
                .ToDictionary(same => same.Key, same => same.Sum())
        )
    );

    /// <summary>Books what an operation uses and makes, or with a sign of −1 takes that back.</summary>
    public void Book(Placement placed, int sign = 1)
    {
        foreach ((string material, decimal amount) in placed.Operation.Uses)
            Add(material, placed.Start, -sign * amount);
        foreach ((string material, decimal amount) in placed.Operation.Makes)
            Add(material, placed.End, sign * amount);
    }

    /// <summary>
    /// The first start at which an operation takes nothing that others need, or null if there is none.
    /// </summary>
    public long? EarliestStart(Operation operation)
    {
        long start = 0;
        foreach (var same in operation.Uses.GroupBy(line => line.Material, line => line.Amount))
        {
            SortedList<long, decimal> own = changes[same.Key];
            decimal spare = own.Values.Sum() - same.Sum();
            if (spare < 0)
                return null;

            int k = own.Count - 1;
            while (k > 0 && (spare -= own.GetValueAtIndex(k)) >= 0)
                k--;
            start = Math.Max(start, own.GetKeyAtIndex(k));
        }

        return start;
    }

    private void Add(string material, long time, decimal change) =>
        changes[material][time] = changes[material].GetValueOrDefault(time) + change;
}
