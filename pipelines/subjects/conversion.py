"""Turning a BERT sentence model's safetensors into an int8 ONNX graph, with no need of PyTorch.

The word vectors, four fifths of the model, stay outside the graph in a file that is read as it is needed.
"""

import json
import shutil
from pathlib import Path
from typing import Any

import numpy as np
from onnx import NodeProto, TensorProto, helper, numpy_helper, save_model
from safetensors import safe_open

from pipelines.subjects.encoder import GRAPH, TOKENIZER, WORDS

_WORD_VECTORS = "embeddings.word_embeddings.weight"
_ROWS_AT_ONCE = 20_000
_RUNTIME = "com.microsoft"
# Seven bits, since the sums of eight overflow on processors without VNNI.
_LARGEST_WEIGHT = 63


def convert(model: Path, target: Path) -> None:
    config = json.loads((model / "config.json").read_bytes())
    shutil.copyfile(model / TOKENIZER, target / TOKENIZER)
    with safe_open(model / "model.safetensors", "np") as weights:
        words = weights.get_slice(_WORD_VECTORS)
        shape = tuple(words.get_shape())
        with (target / WORDS).open("wb") as file:
            np.lib.format.write_array_header_1_0(
                file, {"descr": "<f2", "fortran_order": False, "shape": shape}
            )
            for start in range(0, shape[0], _ROWS_AT_ONCE):
                file.write(words[start : min(start + _ROWS_AT_ONCE, shape[0])].astype("<f2").tobytes())
    with safe_open(model / "model.safetensors", "np") as weights:
        _Graph(weights, config).save(target / GRAPH)


class _Graph:
    """Takes the word vectors of one text, and gives its tokens' vectors."""

    def __init__(self, weights: Any, config: dict[str, Any]) -> None:
        self._weights = weights
        self._config = config
        self._nodes: list[NodeProto] = []
        self._constants: list[TensorProto] = []

    def save(self, path: Path) -> None:
        places = self._read("embeddings.position_embeddings.weight")
        places = places + self._read("embeddings.token_type_embeddings.weight")[0]
        placed = self._node("Gather", [self._constant(places), "positions"], domain="")
        flow = self._normalised("words", placed, "embeddings.LayerNorm")
        for layer in range(self._config["num_hidden_layers"]):
            flow = self._layer(flow, f"encoder.layer.{layer}")
        shape: list[int | str] = [1, "tokens", self._config["hidden_size"]]
        inputs = [
            helper.make_tensor_value_info("words", TensorProto.FLOAT, shape),
            helper.make_tensor_value_info("positions", TensorProto.INT64, shape[:2]),
        ]
        output = helper.make_tensor_value_info(flow, TensorProto.FLOAT, shape)
        graph = helper.make_graph(self._nodes, "encoder", inputs, [output], self._constants)
        opsets = [helper.make_opsetid("", 17), helper.make_opsetid(_RUNTIME, 1)]
        save_model(helper.make_model(graph, opset_imports=opsets, ir_version=8), path)

    def _layer(self, flow: str, name: str) -> str:
        mixed = self._dense(flow, *(f"{name}.attention.self.{part}" for part in ("query", "key", "value")))
        parts = [f"{mixed}{part}" for part in "qkv"]
        self._nodes.append(helper.make_node("Split", [mixed], parts, axis=2))
        attended = self._node("MultiHeadAttention", parts, num_heads=self._config["num_attention_heads"])
        attended = self._dense(attended, f"{name}.attention.output.dense")
        flow = self._normalised(attended, flow, f"{name}.attention.output.LayerNorm")
        inner = self._node("Gelu", [self._dense(flow, f"{name}.intermediate.dense")])
        return self._normalised(self._dense(inner, f"{name}.output.dense"), flow, f"{name}.output.LayerNorm")

    def _dense(self, flow: str, *names: str) -> str:
        weight = np.hstack([self._read(f"{name}.weight").T for name in names])
        bias = np.hstack([self._read(f"{name}.bias") for name in names])
        scale = np.abs(weight).max(axis=0) / _LARGEST_WEIGHT
        constants = np.round(weight / scale).astype(np.int8), scale, np.zeros_like(scale, np.int8)
        inputs = map(self._constant, (*constants, bias))
        return self._node("DynamicQuantizeMatMul", [flow, *inputs])

    def _normalised(self, flow: str, skipped: str, name: str) -> str:
        scaling = (self._constant(self._read(f"{name}.{part}")) for part in ("weight", "bias"))
        epsilon = self._config["layer_norm_eps"]
        added = self._node("Add", [flow, skipped], domain="")
        return self._node("LayerNormalization", [added, *scaling], domain="", epsilon=epsilon)

    def _node(self, operator: str, inputs: list[str], domain: str = _RUNTIME, **attributes: Any) -> str:
        output = f"node{len(self._nodes)}"
        self._nodes.append(helper.make_node(operator, inputs, [output], domain=domain, **attributes))
        return output

    def _constant(self, array: np.ndarray) -> str:
        self._constants.append(numpy_helper.from_array(array, f"constant{len(self._constants)}"))
        return self._constants[-1].name

    def _read(self, name: str) -> np.ndarray:
        return np.asarray(self._weights.get_tensor(name))
