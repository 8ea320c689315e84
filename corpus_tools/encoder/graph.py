"""Whisper's encoder (Radford et al. 2023) as an ONNX graph, built from its weights."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray
from onnx import TensorProto, helper, numpy_helper

from corpus_tools._util.arrays import Floats

# The first versions with Gelu. Left to itself, onnx writes versions too new for the runtime.
_OPSET, _IR_VERSION = 20, 9
_RUNTIME_DOMAIN = "com.microsoft"
# Seven bits: with eight, the sums of pairs of products overflow on x86 processors without VNNI.
_LARGEST_WEIGHT = 63


def encoder_graph(weights: Mapping[str, Floats], *, heads: int, layers: int, int8: bool) -> bytes:
    """Serialise the first `layers` layers, followed by a layer norm without parameters.

    The input "mel" has the shape (1, bands, mel frames) and the output (mel frames / 2, dims),
    rounded up. Any length up to 30 s will do, as the positional embeddings are cut to it.
    With `int8`, the linear layers multiply integers (dynamic quantisation).
    """
    graph = _Builder(weights, heads, int8)
    hidden = graph.convolution(graph.convolution("mel", "conv1", 1), "conv2", 2)
    hidden = graph.node("Transpose", graph.node("Squeeze", hidden, graph.ints(0)))
    frames = graph.node("Shape", hidden, end=1)
    positions = graph.node("Slice", graph.weight("embed_positions.weight"), graph.ints(0), frames)
    hidden = graph.node("Add", hidden, positions)
    for layer in range(layers):
        hidden = graph.node("Add", hidden, graph.attention(hidden, f"layers.{layer}"))
        hidden = graph.node("Add", hidden, graph.feed_forward(hidden, f"layers.{layer}"))
    dims = len(weights["conv1.bias"])
    output = graph.node("LayerNormalization", hidden, graph.constant(np.ones(dims, np.float32)))
    return graph.serialised(output)


class _Builder:
    """Each method adds to the graph, and returns the name of its result."""

    def __init__(self, weights: Mapping[str, Floats], heads: int, int8: bool) -> None:
        self._weights, self._heads, self._int8 = weights, heads, int8
        self._head_dims = len(weights["conv1.bias"]) // heads
        self._model = helper.make_model(
            helper.make_graph([], "whisper_encoder", [], []),
            ir_version=_IR_VERSION,
            opset_imports=[
                helper.make_opsetid("", _OPSET),
                helper.make_opsetid(_RUNTIME_DOMAIN, 1),
            ],
        )
        self._graph = self._model.graph

    def serialised(self, output: str) -> bytes:
        value, kind = helper.make_tensor_value_info, TensorProto.FLOAT
        self._graph.input.append(value("mel", kind, [1, "bands", "mel_frames"]))
        self._graph.output.append(value(output, kind, ["frames", "dims"]))
        return bytes(self._model.SerializeToString())

    def node(self, operator: str, *inputs: str, **attributes: Any) -> str:
        name = f"{operator}_{len(self._graph.node)}"
        self._graph.node.append(helper.make_node(operator, inputs, [name], **attributes))
        return name

    def constant(self, array: NDArray[Any]) -> str:
        name = f"constant_{len(self._graph.initializer)}"
        self._graph.initializer.append(numpy_helper.from_array(array, name))
        return name

    def ints(self, *values: int) -> str:
        return self.constant(np.array(values, np.int64))

    def weight(self, name: str) -> str:
        return self.constant(self._weights[name])

    def convolution(self, source: str, name: str, stride: int) -> str:
        kernel, bias = self.weight(f"{name}.weight"), self.weight(f"{name}.bias")
        filtered = self.node("Conv", source, kernel, bias, pads=[1, 1], strides=[stride])
        return self.node("Gelu", filtered)

    def norm(self, source: str, name: str) -> str:
        scale, bias = self.weight(f"{name}.weight"), self.weight(f"{name}.bias")
        return self.node("LayerNormalization", source, scale, bias)

    def linear(self, source: str, name: str, *, scale: float = 1.0, has_bias: bool = True) -> str:
        matrix = self._weights[f"{name}.weight"].T * scale
        bias = [self.constant(self._weights[f"{name}.bias"] * scale)] if has_bias else []
        if not self._int8:
            return self.node("Gemm", source, self.constant(matrix), *bias)
        steps = np.maximum(np.abs(matrix).max(axis=0) / _LARGEST_WEIGHT, np.finfo(np.float32).tiny)
        integers, no_zero_point = self.constant(np.rint(matrix / steps).astype(np.int8)), ""
        inputs = [source, integers, self.constant(steps), no_zero_point, *bias]
        return self.node("DynamicQuantizeMatMul", *inputs, domain=_RUNTIME_DOMAIN)

    def by_head(self, source: str, order: list[int]) -> str:
        """From (frames, dims) to (frames, heads, dims of a head), with the axes put in `order`."""
        split = self.node("Reshape", source, self.ints(-1, self._heads, self._head_dims))
        return self.node("Transpose", split, perm=order)

    def attention(self, source: str, layer: str) -> str:
        normed, name = self.norm(source, f"{layer}.self_attn_layer_norm"), f"{layer}.self_attn"
        queries = self.linear(normed, f"{name}.q_proj", scale=self._head_dims**-0.5)
        keys = self.linear(normed, f"{name}.k_proj", has_bias=False)
        values = self.linear(normed, f"{name}.v_proj")
        scores = self.node(
            "MatMul", self.by_head(queries, [1, 0, 2]), self.by_head(keys, [1, 2, 0])
        )
        mixed = self.node("MatMul", self.node("Softmax", scores), self.by_head(values, [1, 0, 2]))
        by_frame = self.node("Transpose", mixed, perm=[1, 0, 2])
        return self.linear(self.node("Flatten", by_frame), f"{name}.out_proj")

    def feed_forward(self, source: str, layer: str) -> str:
        wide = self.linear(self.norm(source, f"{layer}.final_layer_norm"), f"{layer}.fc1")
        return self.linear(self.node("Gelu", wide), f"{layer}.fc2")
