namespace NanoCanary;

/// <summary>Compiles against CoreLibrary and would not run on it. The check for generics must refuse it.</summary>
public static class Canary
{
    public static int Use() => Same(new Box<int>().Value);

    private static T Same<T>(T value) => value;

    private sealed class Box<T>
    {
        public T? Value { get; set; }
    }
}
