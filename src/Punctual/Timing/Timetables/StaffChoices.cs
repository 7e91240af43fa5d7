using Punctual.Runtime;
using Punctual.Shops;

namespace Punctual.Timing;

/// <summary>
/// The ways to meet some demands, from a random one on. Where they are too many to try, it is a random sample.
/// </summary>
internal ref struct StaffChoices
{
    private readonly Demand[] needs;
    private readonly Span<int> staff;
    private readonly Rng random;
    private readonly bool isSample;
    private int next;
    private int left;

    /// <param name="needs">The demands.</param>
    /// <param name="staff">Gets each choice in turn.</param>
    /// <param name="random">The source of choices.</param>
    public StaffChoices(Demand[] needs, Span<int> staff, Rng random)
    {
        this.needs = needs;
        this.staff = staff;
        this.random = random;
        long count = 1;
        foreach (Demand need in needs)
            count = Math.Min(count * need.Resources.Length, Tuning.Timetables.MostCrews + 1);
        isSample = count > Tuning.Timetables.MostCrews;
        left = (int)count;
        next = count == 1 ? 0 : random.Below(left);
    }

    public readonly ReadOnlySpan<int> Current => staff[..needs.Length];

    public readonly StaffChoices GetEnumerator() => this;

    public bool MoveNext()
    {
        int digits = next++;
        for (int k = 0; k < needs.Length; k++)
        {
            int[] resources = needs[k].Resources;
            if (resources.Length == 1)
            {
                staff[k] = resources[0];
                continue;
            }

            staff[k] = resources[isSample ? random.Below(resources.Length) : digits % resources.Length];
            digits /= resources.Length;
        }

        return left-- > 0;
    }
}
