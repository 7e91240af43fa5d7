namespace Punctual.Checking;

/// <summary>The cost and the lower bound that a schedule states agree with its times.</summary>
internal static class ClaimRule
{
    public static void Check(Inspection inspection, Schedule schedule, decimal cost)
    {
        // Other programs state costs as doubles, so a claim may be off by their rounding.
        decimal tolerance = Math.Max(0.0000005m, Math.Abs(cost) * 0.000000000001m);
        cost = Pricing.Trim(cost);
        if (schedule.Cost < cost - tolerance || schedule.Cost > cost + tolerance)
        {
            inspection.Add(
                ViolationKind.Claim,
                job: null,
                $"the schedule states cost {schedule.Cost}, but costs {cost}"
            );
        }

        if (schedule.LowerBound is { } bound && bound > cost + tolerance)
            inspection.Add(ViolationKind.Claim, job: null, $"the stated lower bound {bound} is above the cost {cost}");
    }
}
