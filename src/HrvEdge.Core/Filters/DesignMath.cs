namespace HrvEdge.Core.Filters;

/// <summary>
/// Functions for designing filters at construction. They use only IEEE 754's basic operations, so every processor
/// gets the same coefficients, which no platform's maths library promises.
/// </summary>
internal static class DesignMath
{
    public const double Pi = 3.141592653589793;

    private const int Terms = 20;

    /// <summary>For angles within ±π.</summary>
    public static double Sin(double angle) => Series(angle, firstPower: 1);

    /// <summary>For angles within ±π.</summary>
    public static double Cos(double angle) => Series(angle, firstPower: 0);

    public static long Round(double value) => (long)(value < 0 ? value - 0.5 : value + 0.5);

    private static double Series(double angle, int firstPower)
    {
        double term = firstPower == 0 ? 1 : angle;
        double sum = term;
        for (int power = firstPower + 2; power < 2 * Terms; power += 2)
        {
            term *= -angle * angle / (power * (power - 1));
            sum += term;
        }

        return sum;
    }
}
