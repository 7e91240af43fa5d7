using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Timing;

namespace Punctual.Moves;

/// <summary>
/// A job with a price may be left out, and then so must those that wait for it. A job can be rejected, admitted, or
/// admitted in place of a rival on its machines.
/// </summary>
internal sealed class RejectionRule : GraphRule
{
    public override IEnumerable<WeightedMove> Moves(ScheduleGraph graph, Rng random) =>
        graph.Shop.Has(ShopRules.Rejection) ? [new(new JobChoice(graph, random), 1, IsLarge: true)] : [];

    private sealed class JobChoice(ScheduleGraph graph, Rng random) : JobReinsertion(graph, random)
    {
        protected override bool Apply(long limit)
        {
            int job = Shop.Job[Seed];
            if (Graph.IsAdmitted(Seed))
                return MayReject(job) && Reject(job, limit);
            if (!MayAdmit(job) || !Graph.Admit(job) || !Lift(Seed, Shop.Count, Shop.Count, fromSeed: false))
                return false;
            int mode = Random.Below(Shop.Modes[Seed].Length);
            int rival = Random.Chance(Tuning.Moves.AdmitWithRival) ? Rival(mode, Random.Chance(0.5)) : None;
            if (rival == None)
                return PutBack(limit);
            bool hasRoom =
                MayReject(Shop.Job[rival]) && Random.Chance(Tuning.Moves.RejectRival)
                    ? Reject(Shop.Job[rival], ScheduleGraph.NoLimit)
                    : Lift(rival, Tuning.Moves.JobReach, Tuning.Moves.JobReach, fromSeed: false);
            return hasRoom && PutBack(limit);
        }

        private bool Reject(int job, long limit) =>
            Lift(Shop.JobStart[job], 0, Shop.Count, fromSeed: true) && Graph.Reject(job, limit);

        private bool MayReject(int job)
        {
            foreach (int after in Shop.Links.After[Shop.LastOf(job)])
            {
                if (Graph.IsAdmitted(after))
                    return false;
            }

            return !Shop.IsRequired(job);
        }

        private bool MayAdmit(int job)
        {
            for (int v = Shop.JobStart[job]; v <= Shop.LastOf(job); v++)
            {
                foreach (int before in Shop.Links.Before[v])
                {
                    if (!Graph.IsAdmitted(before))
                        return false;
                }
            }

            return true;
        }
    }
}
