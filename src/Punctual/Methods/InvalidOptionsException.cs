namespace Punctual;

/// <summary>Solver options are wrong, or name a method that does not fit the problem.</summary>
public sealed class InvalidOptionsException : ArgumentException
{
    internal InvalidOptionsException(string message)
        : base(message) { }
}
