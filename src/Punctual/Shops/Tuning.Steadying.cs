namespace Punctual.Shops;

internal static partial class Tuning
{
    /// <summary>Bringing work back to its place in an earlier plan.</summary>
    public static class Steadying
    {
        /// <summary>The chance to clear one more home. Chains are short, but a run of one family moves whole.</summary>
        public const double MoreBlockers = 0.6;

        /// <summary>The chance that a step takes the next along, which would otherwise hem it in.</summary>
        public const double AlongRoute = 0.75;

        /// <summary>The chance that work goes home at a cost, which other work may make up for.</summary>
        public const double Trade = 0.3;

        /// <summary>The chance that a change which only makes room is taken.</summary>
        public const double Wander = 0.3;

        /// <summary>The rest of the search brings what is still away nearer.</summary>
        public const double WanderingShare = 0.7;

        /// <summary>For each operation that is away: the tries without a gain at which the search ends.</summary>
        public const long TriesPerOperation = 300;

        /// <summary>Of the time: what putting back whole groups must leave, as it is slow in a large shop.</summary>
        public const double KeptShare = 0.6;

        /// <summary>Of the time that is then left. The rest is for searching with prices on moves.</summary>
        public const double TimeShare = 0.7;
    }
}
