using Punctual.Shops;
using Punctual.Solving;

namespace Punctual.Methods;

/// <summary>
/// Good schedules that the threads share, kept apart from each other. The distance that they must keep falls to
/// nothing as the budget runs out, after Constantino and Segura (2022), so the search explores first and converges last.
/// </summary>
internal sealed class ElitePool(Shop shop, int capacity)
{
    // The distance to keep at first, as a share of the mean distance in the first full pool.
    private const double Spacing = 0.7;

    private readonly List<Member> members = [];
    private double firstSpread = -1;

    /// <summary>Two different members, or nothing while the pool is filling.</summary>
    public (Solution, Solution)? Parents(Worker worker)
    {
        using Lock.Scope turn = worker.Turn();
        if (members.Count < capacity)
            return null;
        int first = worker.Random.Below(members.Count), second = (first + worker.Random.Between(1, members.Count - 1)) % members.Count;
        return (members[first].Solution, members[second].Solution);
    }

    public void Add(Solution solution, Worker worker)
    {
        var newcomer = new Member(solution, Ranks(solution));
        worker.Spend(shop.Count * (10L + capacity));
        using Lock.Scope turn = worker.Turn();
        if (members.Count < capacity)
        {
            members.Add(newcomer);
            return;
        }

        if (firstSpread < 0)
            firstSpread = members.Average(member => members.Sum(member.DistanceTo) / (members.Count - 1.0));
        members.Add(newcomer);
        members.RemoveAt(LeastUseful(1 + (Spacing * firstSpread * Math.Max(0, 1 - (worker.Fraction / 0.9)))));
    }

    // The worse of the closest two, if they are too close; otherwise the worst.
    private int LeastUseful(double room)
    {
        int chosen = members.IndexOf(members.MaxBy(member => member.Solution.Cost)!);
        for (int i = 0; i < members.Count; i++)
        {
            for (int k = 0; k < i; k++)
            {
                if (members[i].DistanceTo(members[k]) is var distance && distance < room)
                    (room, chosen) = (distance, members[i].Solution.Cost > members[k].Solution.Cost ? i : k);
            }
        }

        return chosen;
    }

    private int[] Ranks(Solution solution)
    {
        var ranks = new int[shop.Count];
        var placed = new int[shop.MachineCount];
        foreach (int v in Sequence.ByKey(solution.Ends))
            ranks[v] = shop.Machine[v] == Shop.None ? 0 : placed[shop.Machine[v]]++;
        return ranks;
    }

    private sealed class Member(Solution solution, int[] ranks)
    {
        private readonly int[] ranks = ranks;

        public Solution Solution => solution;

        /// <summary>How many places, in all, the operations lie apart on their machines.</summary>
        public long DistanceTo(Member other)
        {
            long distance = 0;
            for (int v = 0; v < ranks.Length; v++)
                distance += Math.Abs(ranks[v] - other.ranks[v]);
            return distance;
        }
    }
}
