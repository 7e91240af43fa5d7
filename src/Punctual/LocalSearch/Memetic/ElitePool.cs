using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual.LocalSearch;

/// <summary>
/// Good schedules that the threads share, kept apart from each other. The distance that they must keep falls to
/// nothing as the budget runs out, after Constantino and Segura (2022), so the search explores first and converges
/// last.
/// </summary>
/// <param name="shop">The shop.</param>
/// <param name="capacity">How many schedules it keeps.</param>
/// <param name="spacing">The distance to keep at first, as a share of the mean distance in the first full pool.</param>
internal sealed class ElitePool(Shop shop, int capacity, double spacing)
{
    private readonly List<Member> members = [];
    private double firstSpread = -1;

    /// <summary>Two different members, or nothing while the pool is filling.</summary>
    public (Solution, Solution)? Parents(Worker worker)
    {
        using Lock.Scope turn = worker.Turn();
        if (members.Count < capacity)
            return null;
        int first = worker.Random.Below(members.Count);
        int second = (first + worker.Random.Between(1, members.Count - 1)) % members.Count;
        return (members[first].Solution, members[second].Solution);
    }

    public void Add(Solution solution, Worker worker)
    {
        var newcomer = new Member(solution, Sequence.Ranks(shop, solution));
        worker.Spend((shop.Count * (5L + (capacity / 8))) + (capacity * capacity / 4));
        using Lock.Scope turn = worker.Turn();
        if (members.Count == capacity && firstSpread < 0)
            firstSpread = members.Sum(member => member.Distances.Sum()) / (capacity * (capacity - 1) / 2.0);

        newcomer.Distances.AddRange(members.Select(newcomer.DistanceTo));
        members.Add(newcomer);
        if (members.Count <= capacity)
            return;

        int dropped = LeastUseful(
            1 + (spacing * firstSpread * Math.Max(0, 1 - (worker.Fraction / Tuning.Memetic.ConvergedAt)))
        );
        members.RemoveAt(dropped);
        foreach (Member later in members.Skip(dropped))
            later.Distances.RemoveAt(dropped);
    }

    // The worse of the closest two, if they are too close; otherwise the worst.
    private int LeastUseful(double room)
    {
        int chosen = members.IndexOf(members.MaxBy(member => member.Solution.Cost)!);
        for (int i = 0; i < members.Count; i++)
        {
            for (int k = 0; k < i; k++)
            {
                if (members[i].Distances[k] < room)
                {
                    room = members[i].Distances[k];
                    chosen = members[i].Solution.Cost > members[k].Solution.Cost ? i : k;
                }
            }
        }

        return chosen;
    }

    private sealed class Member(Solution solution, int[] ranks)
    {
        private readonly int[] ranks = ranks;

        public Solution Solution => solution;

        /// <summary>To each member before it.</summary>
        public List<long> Distances { get; } = [];

        /// <summary>How many places, in all, the operations lie apart on their machines.</summary>
        public long DistanceTo(Member other)
        {
            long distance = 0;
            for (int v = 0; v < ranks.Length; v++)
                distance += int.Abs(ranks[v] - other.ranks[v]);
            return distance;
        }
    }
}
