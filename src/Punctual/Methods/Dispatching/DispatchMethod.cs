using Punctual.Shops;
using Punctual.Solving;
using Punctual.Timing;

namespace Punctual.Methods;

internal sealed class DispatchMethod() : Method("dispatch", "dispatch rules, then the best timing of their orders; instant", RuleOption, Lookahead)
{
    private static readonly MethodOption RuleOption = MethodOption.Choice(
        "rule", "earliest due date, least slack, apparent tardiness cost, or the best of all", "all", "edd", "slack", "atc");

    private static readonly MethodOption Lookahead = MethodOption.Number(
        "lookahead", "for atc: the slack, in mean durations, over which priority fades", 2, 0.01, 1000);

    public override Action<Worker> Prepare(Shop shop, Settings settings)
    {
        Rule[] rules = settings.Text(RuleOption) == "all" ? Starts.Rules : [settings.Choice<Rule>(RuleOption)];
        Recipe[] recipes = Starts.Recipes(shop, rules, settings.Number(Lookahead));
        return worker => Starts.Dispatch(worker, new TimedOrders(shop), recipes, share: 1);
    }
}
