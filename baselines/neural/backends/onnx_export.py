"""A masked LM as an ONNX graph that reads one row, and its linear layers in 8-bit integers."""

import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import onnx
import onnxruntime
import torch
from onnx import helper, numpy_helper

from ..running.heads import without_decoder
from .interface import layout_inputs

Feed = dict[str, np.ndarray]
_INPUTS = {"embedded": {1: "size"}, "positions": {1: "size"}, "mask": {2: "size", 3: "size"}, "asked": {0: "asked"}}
_LARGEST_WEIGHT = 63  # seven bits, since AVX2 adds two products in 16 bits. Every processor then gets the same sums.
_RUNTIME = "com.microsoft"  # the domain of ONNX Runtime's own operators
_BY_SUBWORD = {"Add", "Sub", "Mul", "Div", "Pow", "Erf", "Tanh", "Relu", "Sigmoid", "LayerNormalization", "MatMul"}


class _Body(torch.nn.Module):
    """Without the embeddings and the last layer, which grow with the vocabulary and of which a row needs little."""

    def __init__(self, network: Any) -> None:
        super().__init__()
        self.network = network

    def forward(
        self, embedded: torch.Tensor, positions: torch.Tensor, mask: torch.Tensor, asked: torch.Tensor
    ) -> torch.Tensor:
        def keep_asked(_module: Any, _inputs: Any, output: Any) -> None:
            output.last_hidden_state = output.last_hidden_state.index_select(1, asked)

        with self.network.base_model.register_forward_hook(keep_asked), without_decoder(self.network):
            logits: torch.Tensor = self.network(inputs_embeds=embedded, **layout_inputs(self.network, positions, mask))[
                0
            ]
        return logits[0]


def session_of(graph: Path) -> onnxruntime.InferenceSession:
    """On one thread: rows are too short to share out, so each core takes rows of its own."""
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads, options.log_severity_level = 1, 4
    options.enable_mem_pattern = False  # it would keep a plan for every size of row
    return onnxruntime.InferenceSession(str(graph), options, providers=["CPUExecutionProvider"])


def export(network: Any, example: Feed, path: Path) -> None:
    inputs = tuple(torch.from_numpy(example[name]) for name in _INPUTS)
    names = {"input_names": list(_INPUTS), "output_names": ["vectors"], "dynamic_axes": _INPUTS}
    # Tracing takes seconds, and torch's newer exporter most of a minute. It warns of every branch in Python.
    with warnings.catch_warnings(action="ignore"), torch.no_grad():
        torch.onnx.export(_Body(network).eval(), inputs, str(path), dynamo=False, opset_version=17, **names)  # type: ignore[arg-type]
    model = onnx.load(path)
    _narrow_early(model.graph)
    onnx.save(model, path)


def _narrow_early(graph: onnx.GraphProto) -> None:
    """After the last attention each subword is on its own, so only those that are asked for need to go on."""
    constants = {tensor.name for tensor in graph.initializer}
    for node in graph.node:
        if constants.issuperset(node.input):
            constants.update(node.output)
    [narrowing] = (node for node in graph.node if node.op_type == "Gather" and "asked" in node.input)
    early, narrowed, whole = [], {narrowing.input[0]}, set[str]()
    for node in reversed(graph.node):
        is_by_subword = node.op_type in _BY_SUBWORD and (node.op_type != "MatMul" or node.input[1] in constants)
        if is_by_subword and node.output[0] in narrowed - whole - constants:
            early.append(node)
            narrowed.update(node.input)
        elif node is not narrowing:
            whole.update(node.input)
    nodes, ready = [], constants | {node.output[0] for node in early}
    for node in graph.node:
        for at, name in enumerate(node.input) if node in early else ():
            if name not in ready:
                node.input[at] = f"{node.output[0]}/asked{at}"
                nodes.append(helper.make_node("Gather", [name, "asked"], [node.input[at]], axis=1))
        is_needless = early and node is narrowing
        nodes.append(helper.make_node("Identity", node.input[:1], node.output) if is_needless else node)
    _replace_nodes(graph, nodes)


def _replace_nodes(graph: onnx.GraphProto, nodes: list[onnx.NodeProto]) -> None:
    del graph.node[:]
    graph.node.extend(nodes)
    del graph.value_info[:]


def quantise(path: Path, examples: Sequence[Feed]) -> None:
    """Each subword's inputs are rounded on a scale of their own, so a score does not depend on what else is read.

    A few channels of a transformer are far larger than the rest, and would leave those no precision. So each channel
    is first centred, and part of its size is moved into the weights (as in SmoothQuant), as `examples` show them.
    """
    seen = _inputs_of_layers(path, examples)
    model = onnx.load(path)
    graph = model.graph
    stored = {tensor.name: tensor for tensor in graph.initializer}
    layers = _products_by_input(graph)
    builder, replaced = _Builder(), set[str]()
    for node in graph.node:
        if node.output[0] in replaced:
            continue
        if node.op_type == "MatMul" and node.input[1] in stored:
            sharing = [_linear(graph, product, stored) for product in layers[node.input[0]]]
            builder.add_layers(node.input[0], sharing, seen[node.input[0]])
            replaced.update(name for layer in sharing for name in layer.outputs)
        else:
            builder.nodes.append(node)
    used = {name for node in builder.nodes for name in node.input}
    constants = [tensor for tensor in graph.initializer if tensor.name in used] + builder.constants
    graph = helper.make_graph(builder.nodes, graph.name, graph.input, graph.output, constants)
    domains = [*model.opset_import, helper.make_opsetid(_RUNTIME, 1)]
    onnx.save(helper.make_model(graph, opset_imports=domains, ir_version=model.ir_version), path)


class _Linear(NamedTuple):
    weight: np.ndarray
    bias: np.ndarray
    outputs: list[str]  # of the product, and then of the sum with the bias if it has one


def _linear(graph: onnx.GraphProto, product: onnx.NodeProto, stored: dict[str, onnx.TensorProto]) -> _Linear:
    weight = numpy_helper.to_array(stored[product.input[1]])
    readers = [node for node in graph.node if product.output[0] in node.input]
    if len(readers) == 1 and readers[0].op_type == "Add" and (biases := stored.keys() & readers[0].input):
        return _Linear(weight, numpy_helper.to_array(stored[biases.pop()]), [*product.output, *readers[0].output])
    return _Linear(weight, np.zeros(weight.shape[1], np.float32), [*product.output])


def _products_by_input(graph: onnx.GraphProto) -> dict[str, list[onnx.NodeProto]]:
    """Those with stored weights."""
    stored, products = {tensor.name for tensor in graph.initializer}, dict[str, list[onnx.NodeProto]]()
    for node in graph.node:
        if node.op_type == "MatMul" and node.input[1] in stored:
            products.setdefault(node.input[0], []).append(node)
    return products


def _inputs_of_layers(path: Path, examples: Sequence[Feed]) -> dict[str, np.ndarray]:
    model, opened = onnx.load(path), path.with_name("opened.onnx")
    names = list(_products_by_input(model.graph))
    model.graph.output.extend(map(helper.make_empty_tensor_value_info, names))
    onnx.save(model, opened)
    del model  # or the weights would be in memory twice more
    session = session_of(opened)
    by_name = zip(names, zip(*(session.run(names, feed) for feed in examples), strict=True), strict=True)
    return {name: np.concatenate([part.reshape(-1, part.shape[-1]) for part in parts]) for name, parts in by_name}


class _Builder:
    def __init__(self) -> None:
        self.nodes: list[onnx.NodeProto] = []
        self.constants: list[onnx.TensorProto] = []

    def add_layers(self, source: str, layers: list[_Linear], seen: np.ndarray) -> None:
        """All the linear layers that read `source`."""
        centre, size = np.zeros(seen.shape[1], np.float32), np.ones(seen.shape[1], np.float32)
        all_weights = np.hstack([layer.weight for layer in layers])
        # Not after the feed-forward's activation: its channels are seldom active, so a few examples say nothing.
        if all_weights.shape[0] <= all_weights.shape[1]:
            centre, spread = seen.mean(axis=0), seen.std(axis=0)
            size = np.sqrt((spread + 0.3 * np.median(spread) + 1e-6) / (all_weights.std(axis=1) + 1e-6))
            source = self._node("Mul", self._node("Sub", source, centre), 1 / size)
        largest = self._node("ReduceMax", self._node("Abs", source), axes=[-1])
        step = self._node("Mul", self._node("Add", largest, np.float32(1e-9)), np.float32(1 / 127))
        one, zero_point = np.float32(1), np.uint8(128)
        rounded = self._node("QuantizeLinear", self._node("Div", source, step), one, zero_point)
        for weight, bias, outputs in layers:
            scaled = weight * size[:, None]
            steps = (np.abs(scaled).max(axis=0) + 1e-12) / _LARGEST_WEIGHT
            integers = np.round(scaled / steps).astype(np.int8)
            product = self._node("MatMulIntegerToFloat", rounded, integers, one, steps, zero_point, domain=_RUNTIME)
            self._node("Add", self._node("Mul", product, step), centre @ weight + bias)
            self.nodes[-1].output[0] = outputs[-1]

    def _node(self, operator: str, *inputs: Any, **attributes: Any) -> str:
        """Inputs are names or constants. Returns the name of its output."""
        names = [value if isinstance(value, str) else self._constant(value) for value in inputs]
        self.nodes.append(helper.make_node(operator, names, [f"int8/{len(self.nodes)}"], **attributes))
        return str(self.nodes[-1].output[0])

    def _constant(self, value: Any) -> str:
        self.constants.append(numpy_helper.from_array(np.asarray(value), f"int8/constant{len(self.constants)}"))
        return str(self.constants[-1].name)
