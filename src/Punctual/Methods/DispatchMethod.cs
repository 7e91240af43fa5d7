using Punctual.Construction;
using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual.Methods;

internal sealed class DispatchMethod()
    : Method(
        "dispatch",
        "dispatch rules, then the best timing of their orders; instant",
        RuleOption,
        SchemeOption,
        Lookahead
    )
{
    private static readonly MethodOption RuleOption = MethodOption.Choice(
        "rule",
        "earliest due date, least slack, apparent tardiness cost, shortest or longest operation, most or least "
            + "work remaining, most operations remaining, first come, or the best of those that suit the problem",
        "all",
        "edd",
        "slack",
        "atc",
        "spt",
        "lpt",
        "mwkr",
        "lwkr",
        "mopnr",
        "fcfs",
        "random"
    );

    private static readonly MethodOption SchemeOption = MethodOption.Choice(
        "scheme",
        "no machine waits while it has work; Giffler and Thompson's active schedules; from both ends, with no "
            + "rule; or those that suit the problem",
        "all",
        "non-delay",
        "active",
        "bidirectional"
    );

    private static readonly MethodOption Lookahead = MethodOption.Number(
        "lookahead",
        "for atc: the slack, in mean durations, over which priority fades",
        2,
        0.01,
        1000
    );

    protected override ShopRules Rules => ShopRules.All;

    public override Action<Worker> Prepare(Shop shop, Settings settings)
    {
        bool anyRule = settings.Text(RuleOption) == "all";
        PriorityRule[] rules =
            !anyRule ? [settings.Choice<PriorityRule>(RuleOption)]
            : shop.HasEarliness ? Starts.Rules
            : [.. Enum.GetValues<PriorityRule>().Except([PriorityRule.Random])];
        Scheme[] schemes =
            settings.Text(SchemeOption) != "all" ? [settings.Choice<Scheme>(SchemeOption)]
            : shop.HasEarliness || !SearchKind.ActiveSchedules.Supports(shop) ? [Scheme.NonDelay]
            : anyRule && SearchKind.Bidirectional.Supports(shop) ? Enum.GetValues<Scheme>()
            : [Scheme.NonDelay, Scheme.Active];
        if (!shop.IsPlain && schemes is not [Scheme.NonDelay])
            throw new InvalidOptionsException($"only the scheme non-delay takes a problem with {shop.Rules.Names()}");
        if (schemes is [Scheme.Bidirectional] && (!anyRule || !SearchKind.Bidirectional.Supports(shop)))
        {
            throw new InvalidOptionsException(
                anyRule
                    ? "the scheme bidirectional takes quadratic time, and this problem is too large for it"
                    : "the scheme bidirectional takes no rule"
            );
        }

        DispatchSettings[] plain = Starts.SettingsFor(shop, rules, settings.Number(Lookahead));
        DispatchSettings[] For(Scheme scheme) =>
            scheme == Scheme.NonDelay ? plain : plain[..(scheme == Scheme.Active ? rules.Length : 1)];
        DispatchSettings[] dispatches =
        [
            .. schemes.SelectMany(For, (scheme, dispatch) => dispatch with { Scheme = scheme }),
        ];
        return worker => Starts.Dispatch(worker, dispatches: dispatches, share: 1);
    }
}
