using Punctual.Shops;

namespace Punctual.Runtime;

/// <summary>
/// A search of another shop that all threads take part in, between two shares of the budget. To the methods in it, that
/// part is the whole budget.
/// </summary>
internal sealed record Stage(Shop Shop, double From, double Until)
{
    /// <summary>What its threads have shared. It is read and written in turns.</summary>
    public SearchState Known { get; set; } = SearchState.Nothing;

    /// <summary>A share of the budget at which it ends before its time.</summary>
    public double GivesUpAt { get; set; } = 1;
}
