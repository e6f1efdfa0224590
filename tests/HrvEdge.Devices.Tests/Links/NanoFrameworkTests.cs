using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;
using HrvEdge.Core;
using HrvEdge.Node;

namespace HrvEdge.Devices.Tests.Links;

/// <summary>What can be known of the node without a microcontroller.</summary>
public class NanoFrameworkTests
{
    [Fact]
    public void The_assembly_built_against_CoreLibrary_has_the_node_and_no_generics()
    {
        using PEReader file = Open("NanoCheck.dll");
        MetadataReader metadata = file.GetMetadataReader();

        Assert.Empty(Generics(metadata));
        Assert.Equal("mscorlib",
            metadata.GetString(metadata.GetAssemblyReference(Assert.Single(metadata.AssemblyReferences)).Name));
        Assert.Superset(
            new HashSet<string> { nameof(SensorNode), nameof(BeatFinder) },
            metadata.TypeDefinitions.Select(type => metadata.GetString(metadata.GetTypeDefinition(type).Name))
                .ToHashSet());
    }

    [Fact]
    public void The_check_finds_generics_that_compile_there()
    {
        using PEReader canary = Open("NanoCanary.dll"), ordinary = Open("HrvEdge.Analysis.dll");

        Assert.Equal(
            [
                "an instance of a generic method", "an instance of a generic type",
                "the parameter T of Box`1", "the parameter T of Same",
            ],
            Generics(canary.GetMetadataReader()).Order());
        Assert.Contains("the type List`1", Generics(ordinary.GetMetadataReader()));
    }

    // The bounds are the figures of hardware/node/README.md, with a fifth to spare.
    [Theory]
    [InlineData(NodeMode.Raw, SignalKind.Ecg, 250, 2)]
    [InlineData(NodeMode.Beats, SignalKind.Ecg, 250, 30)]
    [InlineData(NodeMode.Beats, SignalKind.Ppg, 50, 17)]
    public void It_takes_its_memory_at_the_start_and_none_later(
        NodeMode mode, SignalKind kind, int hertz, int mostKilobytes)
    {
        var board = new Board([.. Heard.Codes(100 * hertz, hertz, 12, (int)kind).Cast<int>()], hertz);
        long Allocated(Action action)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            action();
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        var node = new SensorNode(board, mode, kind, hertz);
        board.Play(node, 10);
        long atStart = Allocated(() => node = new SensorNode(board, mode, kind, hertz));
        long later = Allocated(() => board.Play(node, 90));
        TestContext.Current.TestOutputHelper!.WriteLine(
            $"{mode} {kind} {hertz} Hz: {atStart} bytes, laid out for nanoFramework {NanoBytes(node, [board])}; "
            + $"sends {board.Sent / 100} bytes/s");

        Assert.InRange(atStart, 1, mostKilobytes * 1000);
        Assert.Equal(0, later);
    }

    private static PEReader Open(string name) => new(File.OpenRead(Path.Combine(AppContext.BaseDirectory, name)));

    // Whatever is generic is declared here or referred to by a name with a backtick, or is instantiated.
    private static HashSet<string> Generics(MetadataReader metadata)
    {
        IEnumerable<int> Rows(TableIndex table) => Enumerable.Range(1, metadata.GetTableRowCount(table));
        string Owner(EntityHandle owner) => metadata.GetString(owner.Kind == HandleKind.TypeDefinition
            ? metadata.GetTypeDefinition((TypeDefinitionHandle)owner).Name
            : metadata.GetMethodDefinition((MethodDefinitionHandle)owner).Name);

        return
        [
            .. Rows(TableIndex.GenericParam)
                .Select(row => metadata.GetGenericParameter(MetadataTokens.GenericParameterHandle(row)))
                .Select(parameter =>
                    $"the parameter {metadata.GetString(parameter.Name)} of {Owner(parameter.Parent)}"),
            .. metadata.TypeReferences.Select(type =>
                $"the type {metadata.GetString(metadata.GetTypeReference(type).Name)}")
                .Where(name => name.Contains('`')),
            .. Rows(TableIndex.MethodSpec).Select(_ => "an instance of a generic method"),
            .. Rows(TableIndex.TypeSpec)
                .Select(row => metadata.GetTypeSpecification(MetadataTokens.TypeSpecificationHandle(row)))
                .Where(type => metadata.GetBlobReader(type.Signature)
                    .ReadSignatureTypeCode() == SignatureTypeCode.GenericTypeInstance)
                .Select(_ => "an instance of a generic type"),
        ];
    }

    // nanoFramework's heap is made of 12-byte blocks: one for an object and one for each field, structs being objects
    // too.
    private static long NanoBytes(object? value, HashSet<object> seen)
    {
        const int Block = 12;
        if (value is null or string or Enum || value.GetType().IsPrimitive
            || (value is not ValueType && !seen.Add(value)))
        {
            return 0;
        }

        if (value is Array numbers && numbers.GetType().GetElementType()!.IsPrimitive)
        {
            return (3 * Block) + Buffer.ByteLength(numbers);
        }

        List<object?> parts = value is Array array ? [.. array.Cast<object?>()] : value is Delegate ? [null, null] : [];
        for (Type? type = value.GetType(); type is not null && value is not (Array or Delegate); type = type.BaseType)
        {
            parts.AddRange(type.GetTypeInfo().DeclaredFields.Where(field => !field.IsStatic)
                .Select(field => field.GetValue(value)));
        }

        return Block + parts.Sum(part => Block + NanoBytes(part, seen));
    }

    private sealed class Board(int[] samples, int hertz) : IBoard
    {
        private int _index;

        public long Sent { get; private set; }

        public long Microseconds => _index * 1_000_000L / hertz;

        public int AdcBits => 12;

        public bool IsLeadOff => false;

        public int ReadAdc() => samples[_index];

        public void Send(byte[] bytes, int count) => Sent += count;

        public void Play(SensorNode node, int seconds)
        {
            for (int end = _index + (seconds * hertz); _index < end; _index++)
            {
                node.Sample();
                node.Report();
            }
        }
    }
}
