(* Near the scalar cusp, the scaled letters are close to those of a cubic law.

   Along any filter, take a scale t that tends to 0, and write delta = t^2 d, a = zc + t p and
   s = t q. The estimates need only that d, p and q are bounded. *)
From ThresholdNet Require Export Proofs.Taylor Proofs.AppendixA.

(* f'' at the mode, through beta_c and the limit qc of S. So no square root is met. *)
Definition curvature (bc qc : R) := - 2 / (bc ^ 2 * qc ^ 2).

Definition peak (F : R -> R) (zc bc qc : R) :=
  smooth_near 3 F zc /\ 0 < bc /\ 0 < qc /\
  Derive_n F 1 zc = 1 / bc /\ Derive_n F 2 zc = 0 /\ Derive_n F 3 zc = curvature bc qc.

Definition cubic_letters (bc qc d p q : R) :=
  let f2 := curvature bc qc in
  Letters bc q (f2 * q ^ 3 / -3) (d / - bc - bc * f2 * (p ^ 2 + q ^ 2) / 2)
          (f2 * p * q) (f2 * p) (f2 * q) f2 0.

Definition each_letter (P : (letters -> R) -> Prop) :=
  P lb /\ P ls /\ P lm /\ P ln' /\ P lC /\ P lP /\ P lQ /\ P lT /\ P lV.

Ltac letters H := destruct H as (? & ? & ? & ? & ? & ? & ? & ? & ?).

(* Solve an identity whose denominators are plainly not zero. *)
Ltac algebra := unfold cubic_letters, curvature; project; field; repeat split; lra.

Section Peak.
Variables (F : R -> R) (zc bc qc : R).
Hypothesis Peak : peak F zc bc qc.

Lemma peak_remainders : let f2 := curvature bc qc in
  little_o 0 (fun v => Derive_n F 3 (zc + v) - f2) /\
  little_o 1 (fun v => Derive_n F 2 (zc + v) - f2 * v) /\
  little_o 2 (fun v => Derive_n F 1 (zc + v) - (1 / bc + f2 * v ^ 2 / 2)) /\
  little_o 3 (fun v => F (zc + v) - (F zc + v / bc + f2 * v ^ 3 / 6)).
Proof.
  destruct Peak as (Sm & Hb & Hq & F1 & F2 & F3). intros f2.
  pose proof (little_o_last 3 F zc f2 Sm F3) as R3. split; [easy|].
  eapply (little_o_step 3 F zc 2 0 (fun v => f2 * v) (fun _ => f2)) in R3 as R2;
    [|easy|lia|intros; auto_derive; auto; lra|lra]. split; [easy|].
  eapply (little_o_step 3 F zc 1 1 (fun v => 1 / bc + f2 * v ^ 2 / 2)) in R2 as R1;
    [|easy|lia|intros; auto_derive; auto; lra|lra]. split; [easy|].
  apply (little_o_step 3 F zc 0 2 _ (fun v => 1 / bc + f2 * v ^ 2 / 2)); auto; [|simpl; lra].
  intros. auto_derive; auto. lra.
Qed.

Context {T : Type} {l : (T -> Prop) -> Prop} {Fl : Filter l}.
Variables (t delta a s : T -> R).

Definition blowing_up :=
  tends l t 0 /\ l (fun i => 0 < t i) /\ is_bounded l (fun i => delta i / t i ^ 2) /\
  is_bounded l (fun i => (a i - zc) / t i) /\ is_bounded l (fun i => s i / t i).

Definition scaled_letters i := scaled (letters_at F (bc + delta i) (a i) (s i)) (t i).

Definition scaled_mean i := (half_sum F (a i) (s i) - F zc - (a i - zc) / bc) / t i ^ 3.
Definition scaled_contrast i := (half_difference F (a i) (s i) - s i / bc) / t i ^ 3.
Definition scaled_density i := (half_sum (Derive_n F 1) (a i) (s i) - 1 / bc) / t i ^ 2.

Hypothesis Blow : blowing_up.

Lemma blowing_up_limits : tends l delta 0 /\ tends l a zc /\ tends l s 0.
Proof.
  destruct Blow as (Lt & Pt & Bd & Bp & Bq).
  apply (vanishing_bounded _ _ Lt) in Bd, Bp, Bq. split; [|split].
  - limit_of (fun i => t i * (t i * (delta i / t i ^ 2))) Pt; intros; algebra.
  - limit_of (fun i => zc + t i * ((a i - zc) / t i)) Pt; intros; algebra.
  - limit_of (fun i => t i * (s i / t i)) Pt; intros; algebra.
Qed.

(* A remainder at each of the two fields. *)
Lemma at_fields k (g p : R -> R) : little_o k (fun v => g (zc + v) - p v) ->
  is_close l (fun i => (g (a i + s i) - p (a i - zc + s i)) / t i ^ k) (fun _ => 0) /\
  is_close l (fun i => (g (a i - s i) - p (a i - zc - s i)) / t i ^ k) (fun _ => 0).
Proof.
  destruct Blow as (Lt & Pt & _ & Bp & Bq). intros small.
  assert (both : forall sign, tends l (fun i =>
    (g (zc + (a i - zc + sign * s i)) - p (a i - zc + sign * s i)) / t i ^ k) 0).
  { intros sign. apply (little_o_along k _ _ t small Lt Pt). apply close_same in Bp, Bq.
    eapply proj1, (close_ext (fun i => (a i - zc) / t i + sign * (s i / t i))); cycle 1; [closes|].
    from Pt. split; [reflexivity|algebra]. }
  split; apply tends_close; [eapply tends_ext, (both 1)|eapply tends_ext, (both (-1))];
    apply filter_forall; intros i; do 3 f_equal; ring.
Qed.

Ltac prepare :=
  pose proof Peak as (_ & Hb & Hq & _); pose proof Blow as (Lt & Pt & Bd & Bp & Bq);
  apply close_same in Bd, Bp, Bq; pose proof peak_remainders as (R3 & R2 & R1 & R0); cbv zeta in *.

(* The goal's function is its model plus the half sum (sign 1) or half difference of remainders. *)
Ltac halves remainder sign :=
  destruct (at_fields _ _ _ remainder) as [Up Down];
  lazymatch type of Up with is_close _ ?up _ => lazymatch type of Down with is_close _ ?down _ =>
  lazymatch goal with |- is_close _ _ ?model =>
    let g := eval cbv beta in (fun i => model i + (up i + sign * down i) / 2) in
    eapply (close_ext g); cycle 1; [closes|]
  end end end.

Ltac compare Pt :=
  from Pt; unfold scaled_mean, scaled_contrast, scaled_density, half_sum, half_difference;
  split; algebra.

Lemma mean_close : is_close l scaled_mean (fun i =>
  let p := (a i - zc) / t i in curvature bc qc * (p ^ 3 + 3 * p * (s i / t i) ^ 2) / 6).
Proof. prepare. halves R0 1. compare Pt. Qed.

Lemma contrast_close : is_close l scaled_contrast (fun i =>
  let q := s i / t i in curvature bc qc * (3 * ((a i - zc) / t i) ^ 2 * q + q ^ 3) / 6).
Proof. prepare. halves R0 (-1). compare Pt. Qed.

Lemma density_close : is_close l scaled_density (fun i =>
  curvature bc qc * (((a i - zc) / t i) ^ 2 + (s i / t i) ^ 2) / 2).
Proof. prepare. halves R1 1. compare Pt. Qed.

Theorem letters_close : each_letter (fun x => is_close l (fun i => x (scaled_letters i))
  (fun i => x (cubic_letters bc qc (delta i / t i ^ 2) ((a i - zc) / t i) (s i / t i)))).
Proof.
  pose proof contrast_close. pose proof density_close. prepare.
  pose proof (tends_close _ _ (proj1 blowing_up_limits)).
  unfold each_letter, scaled_letters, scaled, letters_at, cubic_letters. project.
  repeat lazymatch goal with |- _ /\ _ => split end.
  - close_by (fun i => bc + delta i) Pt. split; ring.
  - easy.
  - close_by (fun i => scaled_contrast i - s i / t i * scaled_density i) Pt.
    unfold scaled_contrast, scaled_density. split; algebra.
  - close_by (fun i => delta i / t i ^ 2 / - bc - (bc + delta i) * scaled_density i) Pt.
    unfold scaled_density. split; algebra.
  - halves R1 (-1). compare Pt.
  - halves R2 1. compare Pt.
  - halves R2 (-1). compare Pt.
  - halves (R3 : little_o 0 (fun v => Derive_n F 3 (zc + v) - (fun _ => curvature bc qc) v)) 1.
    compare Pt.
  - halves (R3 : little_o 0 (fun v => Derive_n F 3 (zc + v) - (fun _ => curvature bc qc) v)) (-1).
    compare Pt.
Qed.

Lemma fields_smooth : l (fun i => smooth_fields F 3 (a i) (s i)).
Proof.
  destruct blowing_up_limits as (_ & La & Ls), Peak as (Sm%locally_locally & _).
  assert (Up : tends l (fun i => a i + s i) zc) by (eapply tends_to; [rational|ring]).
  assert (Down : tends l (fun i => a i - s i) zc) by (eapply tends_to; [rational|ring]).
  apply (filter_and (F := l)); [exact (Up _ Sm)|exact (Down _ Sm)].
Qed.

(* From here on, q has a limit that is not zero. *)
Variable q0 : R.
Hypotheses (Lq : tends l (fun i => s i / t i) q0) (Hq0 : q0 <> 0).

Lemma contrast_tends : tends l (fun i => half_difference F (a i) (s i) / t i) (q0 / bc).
Proof.
  pose proof contrast_close. prepare. apply tends_close in Lt. pose proof (tends_close _ _ Lq).
  clear Bq. eapply close_tends, tends_const.
  close_by (fun i => s i / t i / bc + t i ^ 2 * scaled_contrast i) Pt.
  unfold scaled_contrast. split; algebra.
Qed.

Lemma in_domain : l (fun i => 0 < t i /\ 0 < bc + delta i /\ map_domain F 3 (a i) (s i)).
Proof.
  prepare. assert (NZ : q0 / bc <> 0) by (intros Z; apply Hq0; apply (Rmult_eq_reg_r (/ bc));
    [lra|apply Rinv_neq_0_compat; lra]).
  from (conj (conj Pt (tends_gt _ _ (- bc) (proj1 blowing_up_limits) ltac:(lra)))
    (conj fields_smooth (tends_nonzero _ _ contrast_tends NZ))).
  intros i ((? & ?) & ? & ratio). split; [easy|]. split; [lra|]. split; [easy|].
  intros Z. rewrite Z in ratio. lra.
Qed.

Lemma weight_tends :
  tends l (fun i => t i ^ 2 * weight F (bc + delta i) (a i) (s i)) (bc / (2 * q0 ^ 2)).
Proof.
  pose proof contrast_tends. pose proof (proj1 blowing_up_limits). prepare.
  limit_of (fun i => / (2 * (bc + delta i) * (half_difference F (a i) (s i) / t i) ^ 2)) in_domain.
  - intros i (? & ? & _ & ?). unfold weight. algebra.
  - repeat apply Rmult_integral_contrapositive_currified; try apply Rinv_neq_0_compat; lra.
  - algebra.
Qed.

Lemma coupling_close : is_close l (fun i => coupling_at F (bc + delta i) (a i) (s i) / t i ^ 2)
  (fun i => (delta i / t i ^ 2 - (((a i - zc) / t i) ^ 2 + q0 ^ 2 / 3) / qc ^ 2) / (2 * bc)).
Proof.
  pose proof contrast_tends. pose proof (proj1 blowing_up_limits) as Ld. prepare.
  assert (factor : tends l (fun i => / (2 * (bc + delta i) * (half_difference F (a i) (s i) / t i)))
                         (/ (2 * q0))).
  { eapply tends_to; [rational|algebra].
    repeat apply Rmult_integral_contrapositive_currified; try apply Rinv_neq_0_compat; lra. }
  apply tends_close in factor, Ld. pose proof (tends_close _ _ Lq). clear Bq.
  assert (is_close l scaled_contrast
    (fun i => curvature bc qc * (3 * ((a i - zc) / t i) ^ 2 * q0 + q0 ^ 3) / 6)).
  { eapply close_chain; [apply contrast_close|cbv zeta; closes]. }
  close_by (fun i => (delta i / t i ^ 2 * (s i / t i) / bc + (bc + delta i) * scaled_contrast i) *
    / (2 * (bc + delta i) * (half_difference F (a i) (s i) / t i))) in_domain.
  intros i (? & ? & _ & ?). unfold scaled_contrast, coupling_at. split; algebra.
Qed.

End Peak.
