using Punctual.OrTools;
using Punctual.Runtime;
using Punctual.Solving.Conflicts;

namespace Punctual.Tests;

public class ConflictOracleTests
{
    private const int Seeds = 70;

    private static readonly Lazy<(int Seed, Problem Problem, bool IsFeasible)[]> Shops = new(() =>
        [
            .. Enumerable
                .Range(0, Seeds)
                .Select(seed => (Seed: seed, Problem: RandomShops.Tiny(seed)))
                .Select(shop => (shop.Seed, shop.Problem, IsFeasible(shop.Problem))),
        ]
    );

    [Fact]
    public void A_quick_proof_never_rules_out_a_shop_that_has_a_schedule()
    {
        var obstructed = Shops.Value.Where(shop => Obstacles.In(shop.Problem, ReplanOrigins.None).Count > 0).ToList();
        Assert.Empty(obstructed.Where(shop => shop.IsFeasible).Select(shop => shop.Seed));
        Assert.True(2 * obstructed.Count > Shops.Value.Count(shop => !shop.IsFeasible));
    }

    [Fact]
    public void A_conflict_is_infeasible_alone_and_each_remedy_is_enough_and_least()
    {
        int conflicts = 0;
        int cured = 0;
        foreach ((int seed, Problem problem, _) in Shops.Value.Where(shop => !shop.IsFeasible))
        {
            var prover = new Prover(new(), [new OrToolsExtension()], new Budget(600, 2_000_000, 1), default);
            DeadlineConflict conflict = new Diagnosis(new(problem, ReplanOrigins.None), prover).Explain(
                Obstacles.In(problem, ReplanOrigins.None)
            );
            Assert.False(IsFeasible(ConflictEdits.Alone(problem, conflict)), $"seed {seed}");
            foreach (Remedy remedy in conflict.Remedies.Where(remedy => remedy.IsEnough))
                Verify(problem, remedy, $"seed {seed}: {string.Join("; ", remedy.Changes)}");
            conflicts++;
            cured += conflict.Remedies.Any(remedy => remedy is { IsEnough: true, IsLeast: true }) ? 1 : 0;
        }

        Assert.True(conflicts >= 8 && cured >= 0.9 * conflicts, $"{cured} of {conflicts}");
    }

    private static bool IsFeasible(Problem problem) => ShopOracle.Best(problem).Cost is not null;

    private static void Verify(Problem problem, Remedy remedy, string name)
    {
        Problem With(Func<RuleChange, decimal?> amount) =>
            remedy.Changes.Aggregate(problem, (next, change) =>
                ConflictEdits.Changed(next, change.Rule, amount(change))
            );
        Assert.True(IsFeasible(With(change => change.Amount)), name);
        foreach (RuleChange cut in remedy.Changes.Where(change => remedy.IsLeast && change.Amount is not null))
        {
            decimal step = cut.Rule.Kind is ConflictRuleKind.Material or ConflictRuleKind.BatchCapacity ? 0.01m : 1;
            Assert.False(IsFeasible(With(change => change.Amount - (change == cut ? step : 0))), name);
        }
    }
}
