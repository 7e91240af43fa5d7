using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Tests;

public class TimingNetworkTests
{
    private const int Nodes = 4;
    private const int Latest = 7;

    [Theory]
    [InlineData(0)]
    [InlineData(1000)]
    public void Arcs_of_any_length_and_costs_of_many_pieces_match_trying_every_time(int patience)
    {
        for (int seed = 0; seed < 150; seed++)
        {
            var random = new Random(seed);
            TimedEvent[] events =
            [
                .. Enumerable
                    .Range(0, Nodes)
                    .Select(_ => new TimedEvent(
                        random.Next(3),
                        Latest - random.Next(3),
                        Hinge(random).Plus(Hinge(random))
                    )),
            ];
            var network = new TimingNetwork(events) { Patience = patience };
            var arcs = new Dictionary<int, Arc>();
            for (int step = 0; step < 14; step++)
            {
                if (arcs.Count > 0 && random.Next(3) == 0)
                    Remove(network, arcs, arcs.Keys.ElementAt(random.Next(arcs.Count)));
                else
                    Add(network, arcs, events, random);
                Assert.Equal(Cheapest(events, [.. arcs.Values]), network.Cost);
                Assert.Equal(network.Cost, events.Select((timed, v) => timed.Cost.At(network.Time(v))).Sum());
                Assert.All(arcs.Values, arc =>
                    Assert.True(network.Time(arc.Head) >= network.Time(arc.Tail) + arc.Length)
                );
            }
        }
    }

    private static ConvexCost Hinge(Random random) =>
        ConvexCost.Around(random.Next(Latest), random.Next(3), random.Next(3));

    private static void Remove(TimingNetwork network, Dictionary<int, Arc> arcs, int id)
    {
        network.RemoveArc(id);
        arcs.Remove(id);
    }

    private static void Add(TimingNetwork network, Dictionary<int, Arc> arcs, TimedEvent[] events, Random random)
    {
        int tail = random.Next(Nodes);
        var arc = new Arc(tail, (tail + random.Next(1, Nodes)) % Nodes, random.Next(-2, 4));
        TimingNetwork.Checkpoint before = network.Save();
        int id = network.AddArc(arc.Tail, arc.Head, arc.Length);
        if (network.Settle())
        {
            arcs.Add(id, arc);
            return;
        }

        Assert.Null(Cheapest(events, [.. arcs.Values, arc]));
        network.Undo(before);
    }

    private static long? Cheapest(TimedEvent[] events, Arc[] arcs) =>
        Enumerable
            .Range(0, 1 << (3 * Nodes))
            .Where(times => Array.TrueForAll(arcs, arc => Time(times, arc.Head) >= Time(times, arc.Tail) + arc.Length))
            .Min(times => events.Select((timed, v) => Price(timed, Time(times, v))).Aggregate((a, b) => a + b));

    private static long? Price(TimedEvent timed, long time) =>
        time < timed.Earliest || time > timed.Latest ? null : timed.Cost.At(time);

    private static long Time(int times, int node) => (times >> (3 * node)) & Latest;
}
