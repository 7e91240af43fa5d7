namespace Punctual.Planning;

internal static class ValidPlan
{
    /// <summary>
    /// The checker's report on a plan that a question is asked about. What it claims does not matter.
    /// </summary>
    /// <param name="problem">The problem.</param>
    /// <param name="plan">The plan.</param>
    /// <param name="absent">The jobs that it need not have.</param>
    /// <exception cref="InvalidOptionsException">It breaks a rule.</exception>
    public static CheckReport Check(Problem problem, Schedule plan, IReadOnlySet<string>? absent = null)
    {
        CheckReport report = Checker.Check(problem, plan);
        return FirstFault(report, absent) is { } fault
            ? throw new InvalidOptionsException($"the plan is not valid: {fault.Message}")
            : report;
    }

    public static Violation? FirstFault(CheckReport report, IReadOnlySet<string>? absent = null) =>
        report.Violations.FirstOrDefault(fault =>
            fault.Kind != ViolationKind.Claim
            && !(fault.Kind == ViolationKind.Missing && absent?.Contains(fault.Job!) == true)
        );
}
