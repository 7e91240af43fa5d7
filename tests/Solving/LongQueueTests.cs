using Punctual.Construction;

namespace Punctual.Tests;

public class LongQueueTests
{
    [Fact]
    public void However_long_the_queue_of_late_jobs_ATC_follows_Smiths_rule()
    {
        var random = new Random(1);
        Job[] jobs =
        [
            .. Enumerable
                .Range(0, 500)
                .Select(j => new Job($"J{j}", [new("m", random.Next(1, 100))])
                {
                    Due = -random.Next(1000),
                    Tardiness = random.Next(1, 20),
                }),
        ];
        long now = 0;
        decimal optimum = jobs.OrderBy(job => job.Operations[0].Duration / job.Tardiness)
            .Sum(job => job.Tardiness * ((now += job.Operations[0].Duration) - job.Due!.Value));
        Assert.Equal(
            optimum,
            new Solver()
                .Solve(
                    new(["m"], jobs),
                    new()
                    {
                        Method = "dispatch",
                        MethodOptions = new Dictionary<string, string> { ["rule"] = "atc" },
                    }
                )
                .Cost
        );
    }

    [Fact]
    public void A_fading_queue_gives_the_lowest_rank_of_the_moment()
    {
        Random random = new(1);
        FadingQueue queue = new();
        List<FadingQueue.Entry> all = [];
        for (int now = 0; now < 2000; now++)
        {
            all.Add(new(now, 50 * random.NextDouble(), now + random.Next(-20, 100)));
            queue.Enqueue(all[^1], now);
            if (random.Next(3) == 0)
                continue;
            FadingQueue.Entry lowest = all.MinBy(entry => entry.RankAt(now));
            Assert.Equal(lowest, queue.Dequeue(now));
            all.Remove(lowest);
        }
    }
}
