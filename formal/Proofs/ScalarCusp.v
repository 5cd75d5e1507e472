(* The scalar cusp: the derivatives of Kaye's field are those of F, times powers of beta. *)
From ThresholdNet Require Export Statements.Section3 Proofs.Derivatives.

Section Kaye.
Variables (F : R -> R) (alpha u beta : R).

Definition kaye_derivative (k : nat) (x : R) :=
  match k with 0%nat => - x | 1%nat => - 1 | _ => 0 end +
  beta ^ k * Derive_n F k (alpha * u + beta * x).

Lemma field_continuous x : continuous (fun x => alpha * u + beta * x) x.
Proof. apply @ex_derive_continuous. now auto_derive. Qed.

Lemma kaye_derivatives x : smooth_near 3 F (alpha * u + beta * x) ->
  smooth_near 3 (kaye F alpha u beta) x /\
  forall k, (k <= 3)%nat -> Derive_n (kaye F alpha u beta) k x = kaye_derivative k x.
Proof.
  intros Sm%locally_locally%field_continuous. apply derivatives_known. revert Sm. unfold filtermap.
  apply filter_imp. intros y Sm. split; [unfold kaye, kaye_derivative; simpl; ring|]. split.
  - intros k Hk. pose proof (smooth_near_derive 3 F _ k Sm Hk) as D. unfold kaye_derivative.
    revert D. generalize (Derive_n F k) (Derive_n F (S k)). intros g g' D.
    rewrite <- (is_derive_unique _ _ _ D). change (Derive g) with (Derive (fun x => g x)).
    destruct k as [|[|k]]; (auto_derive; [eexists; exact D|simpl; ring]).
  - apply (tends_plus (fun _ => 0)), (tends_mult (fun _ => beta ^ 3)); try apply tends_const.
    apply (tends_apply (Derive_n F 3)), field_continuous. apply (locally_singleton _ _ Sm).
Qed.

End Kaye.

Theorem scalar_cusp_holds : scalar_cusp.
Proof.
  intros F alpha zc Ha (Sm & F1 & F2 & F3) xc uc bc g.
  assert (Hb : 0 < bc) by now apply Rdiv_lt_0_compat; try lra.
  assert (height : Derive_n F 1 zc = 1 / bc) by (unfold bc, beta_c; field; lra).
  assert (field : alpha * uc + bc * xc = zc) by (unfold uc, u_c, bc, xc; field; lra).
  destruct (kaye_derivatives F alpha uc bc xc) as [smooth values]; [now rewrite field|].
  (* Each of the first two derivatives, along a line of parameters. *)
  assert (along : forall k (u b : R -> R) p d, (k <= 3)%nat -> u p = uc -> b p = bc ->
    ex_derive (fun p => alpha * u p + b p * xc) p ->
    is_derive (fun p => kaye_derivative F alpha (u p) (b p) k xc) p d ->
    is_derive (fun p => g k (u p) (b p)) p d).
  { intros k u b p d Hk Eu Eb C%(ex_derive_continuous (fun p => alpha * u p + b p * xc)).
    apply is_derive_ext_loc.
    specialize (C (smooth_near 3 F)). cbv beta in C. rewrite Eu, Eb, field in C.
    generalize (C (locally_locally _ _ Sm)). unfold filtermap. apply filter_imp. intros y near.
    symmetry. now apply kaye_derivatives. }
  unfold g at 1 2 3 4 5. rewrite !values by lia. unfold kaye_derivative. rewrite field, height, F2.
  split; [easy|]. pose proof (pow_lt bc 3 Hb). change (Derive_n F 0 zc) with xc.
  do 5 (split; [try field; nra|]).
  pose proof (smooth_near_derive 3 F zc 0 Sm ltac:(lia)) as D0.
  pose proof (smooth_near_derive 3 F zc 1 Sm ltac:(lia)) as D1. rewrite height in D0.
  rewrite F2 in D1.
  exists (alpha / bc), (xc / bc), 0, (1 / bc).
  split; [|split; [|split; [|split; [|field; lra]]]];
    [apply (along _ (fun u => u) (fun _ => bc))|apply (along _ (fun _ => uc) (fun b => b))
    |apply (along _ (fun u => u) (fun _ => bc))|apply (along _ (fun _ => uc) (fun b => b))];
    try lia; try easy; try (now auto_derive); unfold kaye_derivative;
      assert (base : Derive_n F 0 zc = xc) by easy;
    revert base height D0 D1;
    generalize (Derive_n F 0) (Derive_n F 1); intros G f base height D0 D1; auto_derive;
      rewrite ?field;
    try (eexists; eassumption);
    rewrite ?(is_derive_unique (fun x : R => G x) zc _ D0),
      ?(is_derive_unique (fun x : R => f x) zc _ D1), ?base, ?height;
    field; lra.
Qed.

Theorem scalar_cusp_unique_holds : scalar_cusp_unique.
Proof.
  intros F alpha zc Ha (Sm & F1 & F2 & F3).
  assert (near : locally zc (fun z => smooth_near 3 F z /\ (z <> zc -> Derive_n F 2 z <> 0))).
  { apply filter_and; [now apply locally_locally|].
    pose proof (smooth_near_derive 3 F zc 2 Sm ltac:(lia)) as D%derive_iff.
    generalize (tends_lt _ _ 0 D F3). unfold within. apply filter_imp. intros z less NE Z.
    specialize (less NE). rewrite Z, F2 in less. lra. }
  apply locally_iff in near as (r & Hr & near). exists r. split; auto.
  intros x u beta [[_ values]%kaye_derivatives other]%near Z.
  generalize (Z 0%nat ltac:(lia)) (Z 1%nat ltac:(lia)) (Z 2%nat ltac:(lia)). rewrite !values by lia.
  unfold kaye_derivative. set (z := alpha * u + beta * x) in *. intros Z0 Z1 Z2.
  assert (Hb : beta <> 0) by (intros ->; lra).
  assert (E : z = zc). { apply NNPP. intros NE%other. pose proof (pow_nonzero beta 2 Hb). nra. }
  rewrite E in Z0, Z1. change (Derive_n F 0 zc) with (F zc) in Z0.
  assert (Ex : x = F zc) by lra.
  assert (Eb : beta = beta_c F zc) by (unfold beta_c; field_simplify_eq; lra).
  repeat split; auto. unfold u_c. rewrite <- Eb, <- Ex, <- E. unfold z. field. lra.
Qed.
