namespace HrvEdge.Analysis;

/// <summary>A fault that the user can mend. Its message names the cause and the cure, and is shown as it is.</summary>
public class HrvEdgeException(string message, Exception? innerException = null) : Exception(message, innerException);

/// <summary>An option or setting is wrong, or one is needed and was not given.</summary>
public sealed class UsageException(string message) : HrvEdgeException(message);
