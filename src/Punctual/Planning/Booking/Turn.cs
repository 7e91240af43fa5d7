using Punctual.Checking;

namespace Punctual.Planning.Booking;

/// <summary>A setup that takes time, where it runs and with whom.</summary>
internal sealed record Changeover(Work Work, Period Span, IReadOnlyList<string> Crew)
{
    public void Book(int sign = 1) => Work.Book(Span, sign);
}

/// <summary>An operation, or the operations of one batch, as they stand in a plan.</summary>
/// <param name="Members">They share a machine, a start and an end.</param>
/// <param name="Work">What they need together.</param>
internal sealed record Turn(Placement[] Members, Work Work)
{
    public Changeover? Setup { get; init; }

    public Period Span => new(Members[0].Start, Members[0].End);

    public string Machine => Members[0].Row.Machine;

    public string? Family => Members[0].Operation.Family;

    public bool HoldsMachine => Work.Duration > 0 && Members[0].Row.HasMachine;
}
