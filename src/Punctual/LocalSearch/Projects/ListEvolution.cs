using System.Runtime.CompilerServices;
using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.LocalSearch;

/// <summary>
/// A genetic algorithm on activity lists (Hartmann 1998) in which each child is justified both ways (Valls, Ballestín
/// and Quintanilla 2005). Children are made with time running either way, and inherit their generation scheme. The
/// population shrinks as the budget runs out, so it explores first and converges last. Each thread has its own.
/// </summary>
internal sealed class ListEvolution
{
    private readonly Project[] projects;
    private readonly GenerationSchemes[] schemes;
    private readonly Worker worker;
    private readonly Rng random;
    private readonly List<Member> members = [];
    private readonly HashSet<ulong> known = [];
    private readonly int[] list;
    private readonly int[] ranks;
    private readonly int count;
    private readonly double begun;
    private Member child;
    private long steps;
    private int fullSize = int.MaxValue;

    public ListEvolution(Project project, Worker worker)
    {
        this.worker = worker;
        random = worker.Random;
        count = project.Count;
        projects = [project, project.Reversed];
        schemes = Array.ConvertAll(projects, direction => new GenerationSchemes(direction));
        list = new int[count];
        ranks = new int[count];
        child = new(count);
        begun = worker.Fraction;
    }

    /// <summary>Times whose orders become the first members. They need not keep to the resources.</summary>
    public Queue<Draft> Seeds { get; init; } = [];

    private int Size
    {
        get
        {
            double left = Math.Max(0, (1 - worker.Fraction) / (1 - begun));
            return (int)(Tuning.Projects.LeastMembers + (fullSize * left * left));
        }
    }

    public void Run(BudgetSlice slice)
    {
        while (!slice.IsOver)
        {
            if (members.Count > 0 && Seeds.TryDequeue(out Draft? seed))
                AddSeed(seed);
            else if (members.Count < Size)
                AddRandom();
            else
                Breed();
            while (members.Count > Size + (Size / 16))
                Cull();
        }
    }

    private void Cull()
    {
        members.Sort((a, b) => a.Length.CompareTo(b.Length));
        foreach (Member member in members.Skip(Size))
            known.Remove(member.Hash);
        members.RemoveRange(Size, members.Count - Size);
    }

    private void AddSeed(Draft seed)
    {
        Shop shop = worker.Shop;
        Sequence.Following(shop, [.. seed.Ends.Select((end, v) => end - shop.Duration[v])]).CopyTo(list, 0);
        child.IsParallel = false;
        Evaluate(way: 0);
        if (!known.Add(child.Hash))
            return;
        members.Add(child);
        child = new(count);
    }

    // By the latest start that the successors allow, with noise.
    private void AddRandom()
    {
        long work = worker.Work;
        int way = random.Below(2);
        Project project = projects[way];
        double[] keys = new double[count];
        double noise = Tuning.Projects.StartNoise * random.Unit();
        for (int i = 0; i < count; i++)
        {
            int v = way == 0 ? count - 1 - i : i;
            double key = -project.Tail[v];
            foreach (int next in project.After.SpanOf(v))
                key = Math.Min(key, keys[next]);
            keys[v] = key - ((project.Ways[v][0].Duration + 0.01) * (1 + (noise * random.Exponential())));
            list[i] = v;
        }

        Array.Sort(Array.ConvertAll(list, v => keys[v]), list);
        child.IsParallel = random.Chance(0.5);
        Evaluate(way);
        if (members.Count == 0)
        {
            double schedules = (double)worker.WorkLeft / (worker.Work - work);
            double size = Tuning.Projects.Population * Math.Pow(schedules, Tuning.Projects.PopulationPower);
            fullSize = (int)Math.Min(Tuning.Projects.MostMembers, size);
        }
        known.Add(child.Hash);
        members.Add(child);
        child = new(count);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Breed()
    {
        int place = random.Below(members.Count);
        Member mother = members[place];
        Member father = members[random.Below(members.Count)];

        int way = random.Below(2);
        Cross(mother.Lists[way], father.Lists[way]);
        for (int shifts = (int)(Tuning.Projects.Shifts * random.Exponential()); shifts > 0; shifts--)
            Shift(projects[way]);
        child.IsParallel = random.Chance(Tuning.Projects.NewScheme) ? random.Chance(0.5) : mother.IsParallel;
        Evaluate(way);
        if (child.Length > mother.Length || !known.Add(child.Hash))
            return;
        known.Remove(mother.Hash);
        members[place] = child;
        child = mother;
    }

    // The mother's order, but for a stretch that takes the father's.
    private void Cross(int[] mother, int[] father)
    {
        int length = 1 + (int)(Tuning.Projects.Stretch * count * random.Unit());
        int from = Math.Max(0, random.Between(-length / 2, count - 1 - (length / 2)));
        int to = Math.Min(count, from + length);
        Array.Clear(ranks);
        int filled = 0;
        void Take(int[] parent, int until)
        {
            for (int i = 0; filled < until; i++)
            {
                int v = parent[i];
                list[filled] = v;
                filled += 1 - ranks[v];
                ranks[v] = 1;
            }
        }

        Take(mother, from);
        Take(father, to);
        Take(mother, count);
    }

    // Moves an operation to any place between those that it waits for and those that wait for it.
    private void Shift(Project project)
    {
        for (int i = 0; i < count; i++)
            ranks[list[i]] = i;
        int v = random.Below(count);
        int low = 0;
        int high = count - 1;
        foreach (int other in project.Before.SpanOf(v))
            low = Math.Max(low, ranks[other] + 1);
        foreach (int other in project.After.SpanOf(v))
            high = Math.Min(high, ranks[other] - 1);
        int to = random.Between(low, high);
        int step = Math.Sign(to - ranks[v]);
        for (int i = ranks[v]; i != to; i += step)
            list[i] = list[i + step];
        list[to] = v;
    }

    // Justifying never lengthens a schedule, and goes on while it gains.
    private void Evaluate(int way)
    {
        int[][] lists = child.Lists;
        long length = child.IsParallel
            ? schemes[way].Parallel(list, lists[1 - way])
            : schemes[way].Serial(list, lists[1 - way]);
        long before;
        do
        {
            before = length;
            way = 1 - way;
            length = schemes[way].Serial(lists[way], lists[1 - way]);
        } while (length < before);

        child.Length = length;
        child.Hash = 0;
        foreach (long end in schemes[0].Ends)
            child.Hash = (child.Hash + (ulong)end) * 0x9E3779B97F4A7C15;
        if (projects[0].CostOf(length) < worker.BestCost)
        {
            schemes[0].Serial(lists[0], list);
            worker.Offer(projects[0].ToSolution([.. schemes[0].Ends], []));
        }

        long now = schemes[0].Steps + schemes[1].Steps;
        worker.Spend(((now - steps) / Tuning.Projects.StepsPerWork) + 1);
        steps = now;
    }

    private sealed class Member(int count)
    {
        /// <summary>For the project, and for its reverse.</summary>
        public int[][] Lists { get; } = [new int[count], new int[count]];

        public long Length { get; set; }

        public ulong Hash { get; set; }

        public bool IsParallel { get; set; }
    }
}
