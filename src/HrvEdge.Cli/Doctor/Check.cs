namespace HrvEdge.Cli.Doctor;

internal enum Verdict
{
    Ok,

    /// <summary>A fact, or a check that was left out.</summary>
    Note,

    /// <summary>A run would work, but not as well as it could.</summary>
    Warn,
    Fail,
}

/// <summary>What one check found. The text of a warning or failure names its cure.</summary>
internal sealed record Check(Verdict Verdict, string Subject, string Text)
{
    public static Check Ok(string subject, string text) => new(Verdict.Ok, subject, text);

    public static Check Note(string subject, string text) => new(Verdict.Note, subject, text);

    public static Check Warn(string subject, string text) => new(Verdict.Warn, subject, text);

    public static Check Fail(string subject, string text) => new(Verdict.Fail, subject, text);

    public override string ToString()
    {
        string[] marks = ["ok", "note", "WARN", "FAIL"];
        return $"{marks[(int)Verdict],-6}{Subject,-10}{Text}";
    }
}
