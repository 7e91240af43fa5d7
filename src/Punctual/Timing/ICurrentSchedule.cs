using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual.Timing;

/// <summary>The schedule that a local search stands on, and that its moves change.</summary>
internal interface ICurrentSchedule
{
    Shop Shop { get; }

    long Cost { get; }

    /// <summary>Returns false if the draft's orders cannot meet the deadlines, or if the budget ends first.</summary>
    bool Load(Draft draft, Worker? worker);

    /// <summary>Makes the moves so far final.</summary>
    void Commit();

    /// <summary>The work done since the last call, by the schedule and its moves.</summary>
    long TakeWork();

    /// <summary>Copies the schedule aside, without allocating.</summary>
    void Remember();

    /// <summary>The schedule that was last copied aside.</summary>
    Solution Recall();
}
