using Google.OrTools.Sat;
using Punctual.Shops;

namespace Punctual.OrTools;

/// <summary>
/// A CP-SAT model under construction, in which every variable is hinted from a known schedule if there is one.
/// </summary>
internal sealed class Hinted(Solution? known)
{
    public CpModel Model { get; } = new();

    public LinearExprBuilder Objective { get; } = LinearExpr.NewBuilder();

    public Solution? Known => known;

    /// <summary>A hint out of range is brought into it: a rejected job's times mean nothing.</summary>
    public IntVar Variable(long least, long most, Func<Solution, long> hinted)
    {
        IntVar variable = Model.NewIntVar(least, most, "");
        if (known is not null)
            Model.AddHint(variable, Math.Clamp(hinted(known), least, most));
        return variable;
    }

    public BoolVar Choice(Predicate<Solution> hinted, long cost = 0)
    {
        BoolVar choice = Model.NewBoolVar("");
        if (known is not null)
            Model.AddHint(choice, hinted(known) ? 1 : 0);
        if (cost != 0)
            Objective.AddTerm(choice, cost);
        return choice;
    }

    /// <summary>A constraint that holds only if the literal does, or always if there is none.</summary>
    public void Add(BoundedLinearExpression constraint, ILiteral? condition = null)
    {
        Constraint added = Model.Add(constraint);
        if (condition is not null)
            added.OnlyEnforceIf(condition);
    }
}
