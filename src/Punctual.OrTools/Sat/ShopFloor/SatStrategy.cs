namespace Punctual.OrTools.ShopFloor;

/// <summary>CP-SAT's parameters for a model. They were chosen on generated works with shifts, at two threads.</summary>
internal static class SatStrategy
{
    // Beyond this, probing and repeated presolve take most of a run of ten seconds.
    private const int MostVariablesToProbe = 2000;

    // With this many threads, CP-SAT's own portfolio has room for its neighbourhoods beside the complete searches.
    private const int ThreadsForPortfolio = 8;

    private const string LightPresolve = "cp_model_probing_level:0 max_presolve_iterations:1 symmetry_level:0";

    // By default a neighbourhood frees half the model and takes seconds, so a run sees only a handful.
    private const string SmallNeighbourhoods =
        "linearization_level:0 lns_initial_difficulty:0.15 lns_initial_deterministic_limit:0.01";

    private const string OnlyNeighbourhoods = "use_lns_only:true filter_subsolvers:\"scheduling*\"";

    public static string For(ShopModel model, ShopSatOptions options, bool stopsAtFirst)
    {
        bool isLarge = model.Sat.Model.Variables.Count > MostVariablesToProbe;

        // Windows that prove nothing leave only the cost to work on.
        bool onlyImproves = isLarge && !model.Windows.AreProved && !stopsAtFirst;

        // A single worker runs neighbourhoods only when the searches take turns, which also makes several repeatable.
        bool takesTurns = options.Threads == 1 ? onlyImproves : options.WorkLimit is not null;
        (bool Applies, string Text)[] parameters =
        [
            (true, FormattableString.Invariant($"num_workers:{options.Threads}")),
            (isLarge, LightPresolve),
            (onlyImproves, SmallNeighbourhoods),
            (onlyImproves && options.Threads < ThreadsForPortfolio, OnlyNeighbourhoods),
            (takesTurns, "interleave_search:true"),
            (stopsAtFirst, "stop_after_first_solution:true"),
        ];
        return string.Join(' ', parameters.Where(entry => entry.Applies).Select(entry => entry.Text));
    }
}
