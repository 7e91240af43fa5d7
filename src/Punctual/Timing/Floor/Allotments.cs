using Punctual.Collections;
using Punctual.Shops;

namespace Punctual.Timing;

/// <summary>
/// Materials as releases and arcs. Supply is allotted by the date of need: the first to start gets what comes first.
/// An arrival then holds its users back until its time, and a maker until its end.
/// </summary>
internal sealed class Allotments
{
    private const int None = Shop.None;

    private readonly PassTiming timing;
    private readonly int firstSlot;
    private readonly Store[] stores;

    // By use: when the arrivals that it takes are there. An operation's uses are numbered in a run.
    private readonly UndoArray<long> inStock;
    private readonly int[] firstUses;

    // A maker and a user meet in the slot of the sum of their places in their orders.
    private readonly UndoArray<(int Maker, int User)> arcs;

    public Allotments(Shop shop, PassTiming timing, int firstSlot)
    {
        this.timing = timing;
        this.firstSlot = firstSlot;
        stores = [.. shop.Arrivals.Select(arrivals => new Store(arrivals))];
        firstUses = new int[shop.Count + 1];
        foreach (int v in shop.Operations)
        {
            firstUses[v + 1] = firstUses[v];
            foreach (Lot lot in shop.Steps[v].Stock?.Uses ?? [])
                stores[lot.Material].Users.Add(new(v, lot.Amount, firstUses[v + 1]++));
            foreach (Lot lot in shop.Steps[v].Stock?.Makes ?? [])
                stores[lot.Material].Makers.Add(new(v, lot.Amount, None));
        }

        int slots = 0;
        foreach (Store store in stores)
        {
            store.FirstArc = slots;
            slots += store.ArcCount;
        }

        inStock = new(firstUses[^1]);
        arcs = new(slots);
    }

    public (int, int) ChangeCount => (inStock.ChangeCount, arcs.ChangeCount);

    public long Work { get; private set; }

    public static int MostArcs(Shop shop) =>
        shop.Steps.Sum(step => step.Stock is { } moves ? moves.Uses.Length + moves.Makes.Length : 0);

    public void Rewind((int InStock, int Arcs) count)
    {
        inStock.Rewind(count.InStock);
        arcs.Rewind(count.Arcs);
    }

    public void Commit()
    {
        inStock.Commit();
        arcs.Commit();
    }

    public void Clear()
    {
        inStock.Span.Clear();
        arcs.Span.Fill((None, None));
    }

    /// <summary>Takes away an operation's releases and arcs, until its materials are allotted again.</summary>
    public void Free(int v, StockMoves moves)
    {
        for (int use = firstUses[v]; use < firstUses[v + 1]; use++)
            inStock.Edit(use) = 0;
        timing.SetInStock(v, 0);
        Free(v, moves.Uses);
        Free(v, moves.Makes);
    }

    /// <summary>Allots a material by the present times. Returns false if there is too little of it.</summary>
    public bool Allot(int material, ScheduleGraph graph)
    {
        Store store = stores[material];
        Span<Party> users = store.Users.Span;
        Span<Party> makers = store.Makers.Span;
        Sort(users, byStart: true);
        Sort(makers, byStart: false);
        Work += users.Length + makers.Length;
        int arrivals = 0;
        int made = 0;
        int nextArc = 0;
        long left = 0;
        bool isFromMaker = false;
        for (int i = 0; i < users.Length; i++)
        {
            int v = users[i].Operation;
            if (!graph.IsAdmitted(v))
                continue;
            for (long wanted = users[i].Amount; wanted > 0; wanted -= Take(ref left, wanted))
            {
                while (left == 0)
                {
                    bool hasArrival = arrivals < store.Arrivals.Length;
                    if (made == makers.Length && !hasArrival)
                        return false;
                    isFromMaker =
                        !hasArrival || (made < makers.Length && makers[made].Time < store.Arrivals[arrivals].From);
                    left =
                        !isFromMaker ? store.Arrivals[arrivals++].Amount
                        : makers[made++] is var maker && graph.IsAdmitted(maker.Operation) ? maker.Amount
                        : 0;
                }

                if (!isFromMaker || graph.ModeOf(v) < 0 || graph.ModeOf(makers[made - 1].Operation) < 0)
                    continue;
                while (nextArc < i + made - 1)
                    Set(store.FirstArc + nextArc++, None, None);
                Set(store.FirstArc + nextArc++, makers[made - 1].Operation, v);
            }

            if (graph.ModeOf(v) >= 0)
                Release(users[i], arrivals == 0 ? 0 : store.Arrivals[arrivals - 1].From);
        }

        while (nextArc < store.ArcCount)
            Set(store.FirstArc + nextArc++, None, None);
        return true;
    }

    private static long Take(ref long left, long wanted)
    {
        long taken = Math.Min(left, wanted);
        left -= taken;
        return taken;
    }

    // By insertion, since the order seldom changes much. It is stable, so equal dates keep their allotments.
    private void Sort(Span<Party> parties, bool byStart)
    {
        foreach (ref Party party in parties)
            party.Time = byStart ? timing.Start(party.Operation, 0) : timing.End(party.Operation);
        long shifts = 0;
        for (int i = 1; i < parties.Length; i++)
        {
            for (int k = i; k > 0 && parties[k - 1].Time > parties[k].Time; k--, shifts++)
                (parties[k - 1], parties[k]) = (parties[k], parties[k - 1]);
            if (shifts > 8L * parties.Length)
            {
                parties.Sort(static (a, b) => (a.Time, a.Operation).CompareTo((b.Time, b.Operation)));
                return;
            }
        }
    }

    private void Free(int v, Lot[] lots)
    {
        foreach (Lot lot in lots)
        {
            Store store = stores[lot.Material];
            for (int arc = store.FirstArc; arc < store.FirstArc + store.ArcCount; arc++)
            {
                if (arcs[arc].Maker == v || arcs[arc].User == v)
                    Set(arc, None, None);
            }
        }
    }

    private void Release(in Party user, long time)
    {
        if (inStock[user.Use] == time)
            return;
        inStock.Edit(user.Use) = time;
        for (int use = firstUses[user.Operation]; use < firstUses[user.Operation + 1]; use++)
            time = Math.Max(time, inStock[use]);
        timing.SetInStock(user.Operation, time);
    }

    private void Set(int arc, int maker, int user)
    {
        if (arcs[arc] == (maker, user))
            return;
        arcs.Edit(arc) = (maker, user);
        timing.Drop(firstSlot + arc, isImplied: false);
        if (maker != None)
            timing.Add(firstSlot + arc, new(maker, user, 0), 0);
        timing.Apply(TimingNetwork.NoLimit);
    }

    private record struct Party(int Operation, long Amount, int Use)
    {
        public long Time { get; set; }
    }

    private sealed class Store(Level[] arrivals)
    {
        public Level[] Arrivals => arrivals;

        public UncheckedList<Party> Users { get; } = new();

        public UncheckedList<Party> Makers { get; } = new();

        public int FirstArc { get; set; }

        public int ArcCount => Makers.Count == 0 ? 0 : Users.Count + Makers.Count;
    }
}
