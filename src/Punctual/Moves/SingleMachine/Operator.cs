namespace Punctual.Moves;

/// <summary>Sourd's operators on a part of a sequence, and those that change which jobs are in it.</summary>
internal enum Operator
{
    None,

    /// <summary>The first and the last trade places.</summary>
    Swap,

    /// <summary>The last goes to the front.</summary>
    Ebsr,

    /// <summary>The first goes to the back.</summary>
    Efsr,
    Reject,
    Admit,
    Replace,
}

internal static class Operators
{
    /// <summary>Applies one of Sourd's operators.</summary>
    public static void Apply(this Operator move, Span<int> part)
    {
        int first = part[0];
        int last = part[^1];
        if (move == Operator.Ebsr)
            part[..^1].CopyTo(part[1..]);
        else if (move == Operator.Efsr)
            part[1..].CopyTo(part);
        if (move is Operator.Swap or Operator.Ebsr)
            part[0] = last;
        if (move is Operator.Swap or Operator.Efsr)
            part[^1] = first;
    }
}
